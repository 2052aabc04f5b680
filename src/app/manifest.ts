import { readFileSync } from 'node:fs';
import { parse } from 'yaml';

export interface Manifest {
  default_permissions: Record<string, string>;
  default_events: string[];
}

export const WEBHOOK_PATH = '/api/github/webhooks';

export function readManifest(): Manifest {
  const file = new URL(import.meta.url.endsWith('.ts') ? '../../app.yml' : '../app.yml', import.meta.url);
  return parse(readFileSync(file, 'utf8'));
}
