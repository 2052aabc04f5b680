// Starts the Action. A release tag carries the bundle, and any other commit builds it on first use.
import { execSync } from 'node:child_process';
import { existsSync } from 'node:fs';
import { fileURLToPath } from 'node:url';

const bundle = new URL('../dist/action.js', import.meta.url);

if (!existsSync(bundle)) {
  console.log('Building Intent Gate. A release tag starts faster.');
  const env = Object.fromEntries(Object.entries(process.env).filter(([name]) => !/^INPUT_|^GITHUB_TOKEN$/.test(name)));
  const options = { cwd: fileURLToPath(new URL('..', import.meta.url)), env, stdio: 'inherit' };
  if (!existsSync(new URL('../node_modules/esbuild', import.meta.url))) {
    execSync('npm ci --include=dev --ignore-scripts --no-audit --no-fund', options);
  }
  execSync(`"${process.execPath}" scripts/build.mjs`, options);
}
await import(bundle.href);
