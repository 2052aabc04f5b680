import { expect, test } from 'vitest';
import { configSchema } from '../../src/model/config-schema.js';
import { DEFAULT_CONFIG } from '../../src/model/config.js';

test('no config means the same as an empty one', () => {
  expect(DEFAULT_CONFIG).toStrictEqual(configSchema.parse({}));
});
