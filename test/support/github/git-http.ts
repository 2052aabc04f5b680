import { execFileSync, spawn } from 'node:child_process';
import type { IncomingMessage, ServerResponse } from 'node:http';
import { gunzipSync } from 'node:zlib';

const env = { PATH: process.env.PATH, GIT_PROTOCOL: 'version=2' };
const greetings = new Map<boolean, Buffer>();

/** Serves fetches over version 2 of git's HTTP protocol, whose greeting is the same for every repository. */
export function serveGit(
  dir: string,
  canFilter: boolean,
  request: IncomingMessage,
  body: Buffer,
  response: ServerResponse,
): void {
  const args = ['-c', `uploadpack.allowFilter=${canFilter}`, 'upload-pack', '--stateless-rpc'];
  if (request.method === 'GET') {
    const greeting = greetings.get(canFilter) ?? execFileSync('git', [...args, '--advertise-refs', dir], { env });
    greetings.set(canFilter, greeting);
    response.writeHead(200, { 'content-type': 'application/x-git-upload-pack-advertisement' }).end(greeting);
    return;
  }
  const child = spawn('git', [...args, dir], { env, stdio: ['pipe', 'pipe', 'ignore'] });
  response.writeHead(200, { 'content-type': 'application/x-git-upload-pack-result' });
  child.stdin.on('error', () => {}).end(request.headers['content-encoding'] === 'gzip' ? gunzipSync(body) : body);
  child.stdout.pipe(response);
  response.on('close', () => child.kill());
}
