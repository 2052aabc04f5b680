import * as z from 'zod';
import { componentSchema } from '../src/formats/native/component.js';
import { gateSchema } from '../src/formats/native/gate.js';
import { configSchema } from '../src/model/config-schema.js';
import { reportSchema } from '../src/model/report.js';

// As input, an object may have keys that we do not know, which is also what a reader of the Report must allow for.
const generate = (schema: z.ZodType, more: object): string =>
  `${JSON.stringify({ ...more, ...z.toJSONSchema(schema, { io: 'input', target: 'draft-7' }) }, null, 2)}\n`;

/** The text of each file in schemas/. */
export const SCHEMAS = {
  'config.json': generate(configSchema, { title: 'Intent Gate config' }),
  'component.json': generate(componentSchema, { title: 'Component' }),
  'gate.json': generate(gateSchema, { title: 'Gate' }),
  'report.json': generate(reportSchema, { title: 'Report', readOnly: true }),
};
