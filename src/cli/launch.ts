#!/usr/bin/env node
// The `intent` executable. Loading and compiling modules would be most of a small review's time, so the commands that
// end at once run from one CommonJS bundle, with the bytecode that the build saved for it.
import { readFileSync, writeFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { pathToFileURL } from 'node:url';
import type * as V8 from 'node:v8';
import { Script } from 'node:vm';

// These need packages that exist only as ES modules, and their start-up does not matter.
const LONG_RUNNING = ['serve', 'doctor', 'replay', 'view', 'lsp', 'mcp'];

const REVIEW_FLAGS = [
  // Optimising a grammar takes longer than parsing a few hundred files, and the process waits for it to end.
  '--wasm-tiering-budget=500000000',
  // Nearly all that a review allocates stays alive, so a larger nursery is only more memory to touch.
  '--semi-space-growth-factor=1',
];

function savedBytecode(file: string): Buffer | undefined {
  try {
    return readFileSync(file);
  } catch {
    return undefined;
  }
}

if (LONG_RUNNING.includes(process.argv[2] ?? '')) {
  void import(pathToFileURL(join(__dirname, 'cli.js')).href);
} else {
  const isReview = process.argv[2] === 'check';
  const program = join(__dirname, `cli-quick.${process.argv[2] === 'lint' ? 'lint' : 'all'}`);
  const [filename, bytecodeFile] = [`${program}.cjs`, `${program}.bytecode`];
  // The bytecode keeps the script's name for stacks, so that must not be a path on the machine that built it.
  const name = basename(filename);
  // V8 sets aside the bytecode of another version of Node, and compiles as usual.
  const script = new Script(readFileSync(filename, 'latin1'), {
    filename: name,
    cachedData: savedBytecode(bytecodeFile),
  });
  if (process.env.INTENT_BUILD_SAVES_BYTECODE) {
    process.on('exit', () => writeFileSync(bytecodeFile, script.createCachedData()));
  } else if (isReview) {
    // Only once the modules are loaded, because saved bytecode is valid only under the flags that it was made with.
    process.nextTick(() => (require('node:v8') as typeof V8).setFlagsFromString(REVIEW_FLAGS.join(' ')));
  }
  // With all work done and all output written, Node would still take its heap apart.
  process.once('beforeExit', () => process.exit());
  const start = script.runInThisContext() as (load: NodeJS.Require, ...places: string[]) => void;
  start(require, __dirname, filename, pathToFileURL(filename).href);
}
