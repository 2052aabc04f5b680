// Bundles the command and the library into dist/. With --types it also writes the declarations.
import { execFileSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import { chmodSync, copyFileSync, mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { basename, dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { build } from 'esbuild';
import { saveBytecode } from './save-bytecode.mjs';

process.chdir(fileURLToPath(new URL('..', import.meta.url)));
const require = createRequire(import.meta.url);
const { version } = JSON.parse(readFileSync('package.json', 'utf8'));

const GRAMMARS = ['typescript', 'tsx', 'javascript', 'python', 'go', 'java', 'rust', 'c-sharp', 'ruby'];
// Only `intent serve` needs these, and they load files of their own at run time.
const SERVER_PACKAGES = ['probot', 'bullmq', 'ioredis', 'prom-client', 'pino'];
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
}

/** An ASCII source needs no decoding, and half the memory. esbuild leaves other characters in regular expressions. */
function escapeToAscii(file) {
  const source = readFileSync(file, 'utf8');
  if (/(?<!\\)(?:\\\\)*\\[^\0-\x7f]/.test(source))
    throw new Error(`${file} has a backslash before a non-ASCII character.`);
  writeFileSync(
    file,
    source.replace(/[^\0-\x7f]/g, (char) => `\\u${char.charCodeAt(0).toString(16).padStart(4, '0')}`),
  );
}

const withoutServers = {
  name: 'without-servers',
  setup: (bundler) => bundler.onResolve({ filter: /^\.\.\/\.\.\/(app|viewer|lsp|mcp)\// }, () => ({ external: true })),
};

rmSync('dist', { recursive: true, force: true });
const common = {
  bundle: true,
  platform: 'node',
  target: 'node20',
  mainFields: ['module', 'main'],
  minify: true,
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
  // The two halves of the quick start: see src/cli/launch.ts.
  build({ ...common, entryPoints: ['src/cli/launch.ts'], outfile: 'dist/intent.cjs', format: 'cjs' }),
  build({
    ...common,
    entryPoints: ['src/cli/main.ts'],
    outfile: 'dist/cli-quick.cjs',
    format: 'cjs',
    alias: { 'web-tree-sitter': require.resolve('web-tree-sitter') },
    supported: { 'dynamic-import': false },
    define: { ...common.define, 'import.meta.url': 'bundleUrl' },
    banner: { js: '(function (require, __dirname, __filename, bundleUrl) {' },
    footer: { js: '})' },
    plugins: [withoutServers],
  }),
]);
await import('./build-viewer.mjs');
escapeToAscii('dist/cli-quick.cjs');
copyGrammars();
chmodSync('dist/intent.cjs', 0o755);
saveBytecode('dist/intent.cjs');

if (process.argv.includes('--types')) {
  const compiler = join(dirname(require.resolve('typescript/package.json')), 'bin/tsc');
  const flags = ['--declaration', '--emitDeclarationOnly', '--outDir', 'dist/types'];
  execFileSync(process.execPath, [compiler, ...flags], { stdio: 'inherit' });
}
