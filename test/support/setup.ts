import { afterAll } from 'vitest';
import { removeTempDirs } from './repo.js';

// A test worker is stopped without an exit event.
afterAll(removeTempDirs);

// Tests reach only loopback, and those of proxies set their own.
for (const name of Object.keys(process.env)) if (/^(?:https?|all|no)_proxy$/i.test(name)) delete process.env[name];
