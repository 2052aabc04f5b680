#!/usr/bin/env node
// The `intent` executable. Loading and compiling modules would be most of a small review's time, so the commands that
// end at once run from CommonJS bundles, with the bytecode that the build saved for them.
import { readFileSync, writeFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { pathToFileURL } from 'node:url';
import type * as V8 from 'node:v8';
import { Script } from 'node:vm';
import { once, remembering } from '../model/collections.js';

// These need packages that exist only as ES modules, and their start-up does not matter.
const LONG_RUNNING = ['serve', 'doctor', 'replay', 'view', 'lsp', 'mcp'];
const HAS_OWN_BUNDLE = ['check', 'lint'];

// V8's defaults suit a program that runs for minutes.
const FLAGS_FOR_A_SHORT_RUN = [
  // Optimising a grammar takes longer than parsing a few hundred files, and the process waits for it to end.
  '--wasm-tiering-budget=500000000',
  // Optimised code then comes while there is still a use for it.
  '--no-turbo-inlining',
  // Nobody minds a pause, and marking in steps is more work.
  '--no-incremental-marking',
  // Otherwise each pattern is compiled twice.
  '--no-regexp-tier-up',
];
/** Bytecode is valid only under the flags that it was made with, and that holds for Node's own too. */
const LOADED_BEFORE_THE_FLAGS = ['child_process', 'crypto', 'os', 'zlib'];

function savedBytecode(file: string): Buffer | undefined {
  try {
    return readFileSync(file);
  } catch {
    return undefined;
  }
}

/** Runs one of the build's files, and gives its exports. */
function run(file: string): object {
  const filename = join(__dirname, file);
  const bytecodeFile = filename.replace(/\.cjs$/, '.bytecode');
  // V8 sets aside the bytecode of another version of Node, and compiles as usual.
  const script = new Script(readFileSync(filename, 'latin1'), {
    // The bytecode keeps the script's name for stacks, so that must not be a path on the machine that built it.
    filename: basename(filename),
    cachedData: savedBytecode(bytecodeFile),
  });
  if (process.env.INTENT_BUILD_SAVES_BYTECODE)
    process.on('exit', () => writeFileSync(bytecodeFile, script.createCachedData()));
  const own = { exports: {} };
  const start = script.runInThisContext() as (...names: unknown[]) => void;
  start(load, own, own.exports, __dirname, filename, pathToFileURL(filename).href);
  return own.exports;
}

/** A package with a file of its own is read when one of its exports is first used. This serves only esbuild's imports. */
const packageIn = remembering((file: string): object => {
  const loaded = once(() => run(file));
  return new Proxy(
    {},
    {
      get: (_, name) => Reflect.get(loaded(), name) as unknown,
      ownKeys: () => Object.keys(loaded()),
      getOwnPropertyDescriptor: () => ({ enumerable: true, configurable: true }),
    },
  );
});

const load = (name: string): unknown => (name.startsWith('./cli-quick.packages/') ? packageIn(name) : require(name));

const command = process.argv[2] ?? '';
if (LONG_RUNNING.includes(command)) {
  void import(pathToFileURL(join(__dirname, 'cli.js')).href);
} else {
  const hasOwnBundle = HAS_OWN_BUNDLE.includes(command);
  if (hasOwnBundle) {
    for (const name of LOADED_BEFORE_THE_FLAGS) require(name);
    (require('node:v8') as typeof V8).setFlagsFromString(FLAGS_FOR_A_SHORT_RUN.join(' '));
  }
  // With all work done and all output written, Node would still take its heap apart.
  process.once('beforeExit', () => process.exit());
  run(`cli-quick.${hasOwnBundle ? command : 'all'}.cjs`);
}
