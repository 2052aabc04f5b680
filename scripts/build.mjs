// Bundles the command and the library into dist/. With --types it also writes the declarations.
import { execFileSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import { copyFileSync, mkdirSync, readdirSync, readFileSync, rmSync } from 'node:fs';
import { createRequire } from 'node:module';
import { basename, dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { build } from 'esbuild';
import { buildQuickStart } from './build-quick.mjs';
import { noteBundled, noteShipped, writeLicences } from './licences.mjs';
import { saveBytecode } from './save-bytecode.mjs';

process.chdir(fileURLToPath(new URL('..', import.meta.url)));
const require = createRequire(import.meta.url);
const { version } = JSON.parse(readFileSync('package.json', 'utf8'));

const GRAMMARS = ['typescript', 'tsx', 'javascript', 'python', 'go', 'java', 'rust', 'c-sharp', 'ruby'];
// Only `intent serve` needs these, and they load files of their own at run time. All else is bundled.
const SERVER_PACKAGES = ['probot', 'pino'];
// Bundled CommonJS dependencies still call `require` for Node's own modules.
const REQUIRE_BANNER =
  "import { createRequire as createNodeRequire } from 'node:module'; const require = createNodeRequire(import.meta.url);";

/** Names this exact source, so that a cache written by other code is never read. */
function buildId() {
  const hash = createHash('sha1').update(version);
  const sources = readdirSync('src', { recursive: true }).filter((path) => /\.tsx?$/.test(path));
  for (const path of sources.sort()) hash.update(readFileSync(join('src', path)));
  return hash.digest('hex').slice(0, 12);
}

function copyGrammars() {
  const packageFolder = (name) => dirname(require.resolve(`${name}/package.json`));
  const files = [
    require.resolve('web-tree-sitter/web-tree-sitter.wasm'),
    join(packageFolder('@tree-sitter-grammars/tree-sitter-kotlin'), 'tree-sitter-kotlin.wasm'),
    ...GRAMMARS.map((name) => join(packageFolder('@vscode/tree-sitter-wasm'), 'wasm', `tree-sitter-${name}.wasm`)),
  ];
  mkdirSync('dist/grammars');
  for (const file of files) copyFileSync(file, join('dist/grammars', basename(file)));
  files.forEach(noteShipped);
}

rmSync('dist', { recursive: true, force: true });
const common = {
  bundle: true,
  platform: 'node',
  target: 'node20',
  mainFields: ['module', 'main'],
  minify: true,
  // Read only after a crash: see src/render/stack.ts.
  sourcemap: 'external',
  sourcesContent: false,
  plugins: [noteBundled],
  external: SERVER_PACKAGES,
  define: { BUILT_VERSION: JSON.stringify(version), BUILT_ID: JSON.stringify(buildId()) },
  logLevel: 'warning',
};
await Promise.all([
  build({
    ...common,
    entryPoints: {
      cli: 'src/cli/main.ts',
      index: 'src/index.ts',
      action: 'src/action/main.ts',
      'analyst-process': 'src/app/analyst-process.ts',
    },
    outdir: 'dist',
    splitting: true,
    format: 'esm',
    banner: { js: REQUIRE_BANNER },
  }),
  buildQuickStart(common),
]);
await import('./build-viewer.mjs');
copyGrammars();
writeLicences('dist/THIRD-PARTY-LICENSES.txt');
saveBytecode('dist/intent.cjs');

if (process.argv.includes('--types')) {
  const compiler = join(dirname(require.resolve('typescript/package.json')), 'bin/tsc');
  const flags = ['--declaration', '--emitDeclarationOnly', '--outDir', 'dist/types'];
  execFileSync(process.execPath, [compiler, ...flags], { stdio: 'inherit' });
}
