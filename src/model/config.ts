import type * as z from 'zod';
import type { configSchema } from './config-schema.js';

export const CONFIG_PATH = '.intent/config.yaml';

/** Where the App looks for test results when a gate needs them and the config names no artifact. */
export const DEFAULT_ARTIFACT = 'test-results*';

export type Config = z.infer<typeof configSchema>;

/** Written out, so that a repository with no config never pays for building the schema. */
export const DEFAULT_CONFIG: Config = {
  version: '1.0',
  mode: 'enforce',
  paths: { components: 'components/', intent: 'intent/', interfaces: 'interfaces/', gates: 'gates/' },
  ignore: [],
  exempt: [],
  rules: {},
  formats: {},
  comment: 'auto',
  issues: { enabled: true, labels: ['intent'], per: 'task' },
};
