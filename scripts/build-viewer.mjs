// Bundles the viewer's browser code into dist/viewer/. It can be run alone.
import { fileURLToPath } from 'node:url';
import { build } from 'esbuild';
import { noteBundled } from './licences.mjs';

await build({
  absWorkingDir: fileURLToPath(new URL('..', import.meta.url)),
  entryPoints: ['src/viewer/browser/main.tsx', 'src/viewer/browser/styles/main.css'],
  entryNames: '[name]',
  outdir: 'dist/viewer',
  bundle: true,
  format: 'iife',
  target: ['chrome123', 'firefox120', 'safari17.5'],
  minify: true,
  plugins: [noteBundled],
  logLevel: 'warning',
});
