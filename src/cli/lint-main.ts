// `lint` runs in hooks and on every save, so it has a bundle with nothing else in it.
import { registerLint } from './commands/lint.js';
import { runProgram } from './program.js';

runProgram([registerLint]);
