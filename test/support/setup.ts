import { afterAll } from 'vitest';
import { removeTempDirs } from './repo.js';

// A test worker is stopped without an exit event.
afterAll(removeTempDirs);
