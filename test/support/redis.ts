import { spawn, spawnSync, type ChildProcess } from 'node:child_process';
import { once } from 'node:events';
import { createServer, type AddressInfo } from 'node:net';
import { tempDir } from './repo.js';

const isInstalled = spawnSync('redis-server', ['--version']).status === 0;

/** Whether to skip what needs Redis. In CI nothing is skipped, so a missing server fails there. */
export function lacksRedis(): boolean {
  if (isInstalled || process.env.CI) return false;
  console.warn('Skipped: this needs `redis-server` on the PATH.');
  return true;
}

export async function freePort(): Promise<number> {
  const server = createServer().listen(0, '127.0.0.1');
  await once(server, 'listening');
  const { port } = server.address() as AddressInfo;
  await once(server.close(), 'close');
  return port;
}

/** A real Redis on loopback, which keeps its data across a restart. */
export class TestRedis {
  private readonly dir = tempDir();
  private port?: number;
  private child?: ChildProcess;

  get url(): string {
    return `redis://127.0.0.1:${this.port}`;
  }

  async start(): Promise<this> {
    this.port ??= await freePort();
    const flags = ['--port', String(this.port), '--bind', '127.0.0.1', '--dir', this.dir, '--appendonly', 'yes'];
    const child = (this.child = spawn('redis-server', flags, { stdio: ['ignore', 'pipe', 'inherit'] }));
    await new Promise<void>((resolve, reject) => {
      child.stdout.on('data', (chunk: Buffer) => chunk.includes('Ready to accept') && resolve());
      child.on('error', reject).on('exit', () => reject(new Error('redis-server did not start.')));
    });
    return this;
  }

  async stop(): Promise<void> {
    if (this.child?.kill('SIGKILL')) await once(this.child, 'exit');
    this.child = undefined;
  }
}
