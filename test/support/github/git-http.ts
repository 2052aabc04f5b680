import { spawn } from 'node:child_process';
import type { IncomingMessage, ServerResponse } from 'node:http';
import { gunzipSync } from 'node:zlib';

/** Serves fetches over git's smart HTTP protocol. */
export function serveGit(dir: string, request: IncomingMessage, body: Buffer, response: ServerResponse): void {
  const isGreeting = request.method === 'GET';
  const protocol = String(request.headers['git-protocol'] ?? '');
  const flags = ['--stateless-rpc', ...(isGreeting ? ['--advertise-refs'] : [])];
  const settings = ['-c', 'uploadpack.allowFilter=true', '-c', 'uploadpack.allowAnySHA1InWant=true'];
  const child = spawn('git', [...settings, 'upload-pack', ...flags, dir], {
    env: { PATH: process.env.PATH, GIT_PROTOCOL: protocol },
    stdio: ['pipe', 'pipe', 'ignore'],
  });
  response.writeHead(200, {
    'content-type': `application/x-git-upload-pack-${isGreeting ? 'advertisement' : 'result'}`,
  });
  if (isGreeting && !protocol.includes('version=2')) response.write('001e# service=git-upload-pack\n0000');
  child.stdin.on('error', () => {}).end(request.headers['content-encoding'] === 'gzip' ? gunzipSync(body) : body);
  child.stdout.pipe(response);
  response.on('close', () => child.kill());
}
