// Packs the VS Code extension, with the built server and the schemas. Usage: pack-extension.mjs [FILE.vsix]
import { cpSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { fileURLToPath } from 'node:url';
import { createVSIX } from '@vscode/vsce';
import { build } from 'esbuild';
import { noteBundled, writeLicences } from './licences.mjs';

const packagePath = resolve(process.argv[2] ?? 'intent-gate.vsix');
process.chdir(fileURLToPath(new URL('..', import.meta.url)));
const stage = mkdtempSync(join(tmpdir(), 'intent-extension-'));
try {
  for (const name of ['package.json', 'README.md']) cpSync(join('editors/vscode', name), join(stage, name));
  cpSync('LICENSE', join(stage, 'LICENSE'));
  cpSync('schemas', join(stage, 'out/schemas'), { recursive: true });
  const isNeeded = (path) => !/^dist[/\\](?:types|viewer|action|cli-quick)/.test(path);
  cpSync('dist', join(stage, 'out/server'), { recursive: true, filter: isNeeded });
  writeFileSync(join(stage, 'out/server/package.json'), '{ "type": "module" }\n');
  await build({
    entryPoints: ['editors/vscode/src/extension.ts'],
    outfile: join(stage, 'out/extension.cjs'),
    bundle: true,
    minify: true,
    platform: 'node',
    external: ['vscode'],
    plugins: [noteBundled],
  });
  writeLicences(join(stage, 'out/THIRD-PARTY-LICENSES.txt'));
  await createVSIX({ cwd: stage, packagePath, dependencies: false, allowMissingRepository: true });
} finally {
  rmSync(stage, { recursive: true, force: true });
}
