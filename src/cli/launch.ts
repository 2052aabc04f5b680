#!/usr/bin/env node
// The `intent` executable. Loading and compiling modules would be most of a small review's time, so the commands that
// end at once run from one CommonJS bundle, with the bytecode that the build saved for it.
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { Script } from 'node:vm';

// These need packages that exist only as ES modules, and their start-up does not matter.
const SERVERS = ['serve', 'view', 'lsp', 'mcp'];

function savedBytecode(file: string): Buffer | undefined {
  try {
    return readFileSync(file);
  } catch {
    return undefined;
  }
}

if (SERVERS.includes(process.argv[2] ?? '')) {
  void import(pathToFileURL(join(__dirname, 'cli.js')).href);
} else {
  const filename = join(__dirname, 'cli-quick.cjs');
  const bytecodeFile = join(__dirname, 'cli-quick.bytecode');
  // V8 sets aside the bytecode of another version of Node, and compiles as usual.
  const script = new Script(readFileSync(filename, 'utf8'), { filename, cachedData: savedBytecode(bytecodeFile) });
  if (process.env.INTENT_BUILD_SAVES_BYTECODE)
    process.on('exit', () => writeFileSync(bytecodeFile, script.createCachedData()));
  const start = script.runInThisContext() as (load: NodeJS.Require, ...places: string[]) => void;
  start(require, __dirname, filename, pathToFileURL(filename).href);
}
