import { existsSync } from 'node:fs';
import { startApp } from './app.js';
import { readSettings } from './settings.js';

const ENV_FILE = '.env';
/** Kubernetes kills a process 30 seconds after asking it to stop. */
const GRACE_MS = 25_000;

/** Runs the App until a signal stops it. */
export async function serve(): Promise<void> {
  if (existsSync(ENV_FILE)) process.loadEnvFile(ENV_FILE);
  const app = await startApp(readSettings(process.env));
  // Git and the review need none of them, and would inherit them.
  for (const name of ['PRIVATE_KEY', 'WEBHOOK_SECRET', 'REDIS_URL']) delete process.env[name];
  const signal = await new Promise((resolve) => process.once('SIGTERM', resolve).once('SIGINT', resolve));
  app.log.info({ signal }, 'stopping');
  // What is cut off here is safe to repeat, and the queue or the sweep repeats it.
  setTimeout(() => process.exit(), GRACE_MS).unref();
  await app.stop();
  app.log.flush(() => process.exit());
}
