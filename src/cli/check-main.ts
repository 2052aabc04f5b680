// `check` runs for every pull request, so it has a bundle with nothing else in it.
import { registerCheck } from './commands/check.js';
import { runProgram } from './program.js';

runProgram([registerCheck]);
