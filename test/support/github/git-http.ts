import { execFileSync, spawn } from 'node:child_process';
import type { IncomingMessage, ServerResponse } from 'node:http';
import { gunzipSync } from 'node:zlib';

const UPLOAD_PACK = ['-c', 'uploadpack.allowFilter=true', '-c', 'uploadpack.allowAnySHA1InWant=true', 'upload-pack'];
const env = { PATH: process.env.PATH, GIT_PROTOCOL: 'version=2' };
let greeting: Buffer | undefined;

/** Serves fetches over version 2 of git's HTTP protocol, whose greeting is the same for every repository. */
export function serveGit(dir: string, request: IncomingMessage, body: Buffer, response: ServerResponse): void {
  if (request.method === 'GET') {
    greeting ??= execFileSync('git', [...UPLOAD_PACK, '--stateless-rpc', '--advertise-refs', dir], { env });
    response.writeHead(200, { 'content-type': 'application/x-git-upload-pack-advertisement' }).end(greeting);
    return;
  }
  const child = spawn('git', [...UPLOAD_PACK, '--stateless-rpc', dir], { env, stdio: ['pipe', 'pipe', 'ignore'] });
  response.writeHead(200, { 'content-type': 'application/x-git-upload-pack-result' });
  child.stdin.on('error', () => {}).end(request.headers['content-encoding'] === 'gzip' ? gunzipSync(body) : body);
  child.stdout.pipe(response);
  response.on('close', () => child.kill());
}
