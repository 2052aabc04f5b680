import { writeFileSync } from 'node:fs';
import { SCHEMAS } from './schemas.js';

for (const [name, text] of Object.entries(SCHEMAS)) writeFileSync(new URL(`../schemas/${name}`, import.meta.url), text);
