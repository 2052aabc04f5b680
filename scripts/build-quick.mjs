// The quick start of the `intent` executable: see src/cli/launch.ts.
import { chmodSync, existsSync, readFileSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { build } from 'esbuild';

const require = createRequire(import.meta.url);

// Every byte of a bundle is read at each start. So the large packages that few runs need have files of their own.
const SELDOM_NEEDED = [
  '@cucumber/gherkin',
  '@octokit/rest',
  '@secretlint/core',
  '@secretlint/profiler',
  '@secretlint/secretlint-rule-preset-recommend',
  'graphql',
  'htmlparser2',
  'js-yaml',
  'jsonc-parser',
  'minimatch',
  're2js',
  'smol-toml',
  'undici',
  'web-tree-sitter',
  'yaml',
  'yauzl',
];
const PROGRAMS = [
  { name: 'all', entry: 'src/cli/main.ts' },
  { name: 'check', entry: 'src/cli/check-main.ts' },
  { name: 'lint', entry: 'src/cli/lint-main.ts', lacksGates: true },
];

const packageFile = (name) => `cli-quick.packages/${name.replace('/', '-')}.cjs`;

const without = (packages, lacksGates) => ({
  name: 'without',
  setup(bundler) {
    // SARIF asks a gate for its help text, and `lint` runs no gate.
    if (lacksGates) bundler.onResolve({ filter: /\/gates\/index\.js$/ }, () => ({ external: true }));
    bundler.onResolve({ filter: /^\.\.\/(\.\.\/(app|lsp|mcp)\/|(view|replay)\.js$)/ }, () => ({ external: true }));
    bundler.onResolve({ filter: new RegExp(`^(${packages.join('|')})$`) }, ({ path }) => ({
      path: `./${packageFile(path)}`,
      external: true,
    }));
  },
});

/** Each escape moves the rest of its line, which whoever reads the source map must allow for. */
function noteEscapes(mapFile, source) {
  const escapes = source
    .split('\n')
    .flatMap((text, line) => [...text.matchAll(/[^\0-\x7f]/g)].map(({ index }) => [line, index]));
  const map = JSON.parse(readFileSync(mapFile, 'utf8'));
  writeFileSync(mapFile, JSON.stringify({ ...map, x_escapes: escapes }));
}

/** An ASCII source needs no decoding, and half the memory. esbuild leaves other characters in regular expressions. */
function escapeToAscii(file) {
  const source = readFileSync(file, 'utf8');
  if (/(?<!\\)(?:\\\\)*\\[^\0-\x7f]/.test(source))
    throw new Error(`${file} has a backslash before a non-ASCII character.`);
  if (existsSync(`${file}.map`)) noteEscapes(`${file}.map`, source);
  writeFileSync(
    file,
    source.replace(/[^\0-\x7f]/g, (char) => `\\u${char.charCodeAt(0).toString(16).padStart(4, '0')}`),
  );
}

export async function buildQuickStart(options) {
  const common = { ...options, format: 'cjs', alias: { 'web-tree-sitter': require.resolve('web-tree-sitter') } };
  /** As a function, for the launcher to call. */
  const buildFile = async (entry, outfile, externals, more) => {
    await build({
      ...common,
      entryPoints: [entry],
      outfile,
      supported: { 'dynamic-import': false },
      define: { ...common.define, 'import.meta.url': 'bundleUrl' },
      banner: { js: '(function (require, module, exports, __dirname, __filename, bundleUrl) {' },
      footer: { js: '})' },
      plugins: [...common.plugins, externals],
      ...more,
    });
    escapeToAscii(outfile);
  };
  const buildPackage = (name) => {
    const others = SELDOM_NEEDED.filter((other) => other !== name);
    return buildFile(name, `dist/${packageFile(name)}`, without(others), { sourcemap: false });
  };
  await Promise.all([
    build({ ...common, entryPoints: ['src/cli/launch.ts'], outfile: 'dist/intent.cjs' }),
    ...SELDOM_NEEDED.map(buildPackage),
    ...PROGRAMS.map(({ name, entry, lacksGates }) =>
      buildFile(entry, `dist/cli-quick.${name}.cjs`, without(SELDOM_NEEDED, lacksGates)),
    ),
  ]);
  chmodSync('dist/intent.cjs', 0o755);
}
