// Loaded into a process before its code. A pause moves the process's clock on, and takes a millisecond.
import { syncBuiltinESMExports } from 'node:module';
import timers from 'node:timers/promises';

const { now } = Date;
const { setTimeout: sleep } = timers;
let skipped = 0;
Date.now = () => now() + skipped;
timers.setTimeout = (ms) => {
  skipped += Math.max(0, ms);
  return sleep(1);
};
syncBuiltinESMExports();
