import * as z from 'zod';
import { componentSchema } from '../src/formats/native/component.js';
import { gateSchema } from '../src/formats/native/gate.js';
import { configSchema } from '../src/model/config-schema.js';
import { reportSchema } from '../src/model/report.js';
import { RULES } from '../src/rules/index.js';

const RULE_LEVEL = '#/properties/rules/additionalProperties';

// As input, an object may have keys that we do not know, which is also what a reader of the Report must allow for.
const generate = (schema: z.ZodType, more: object): string =>
  `${JSON.stringify({ ...more, ...z.toJSONSchema(schema, { io: 'input', target: 'draft-7' }) }, null, 2)}\n`;

/** Names each rule, so that an editor can complete and explain it. */
function configWithRules(): z.ZodType {
  const { rules } = configSchema.shape;
  const level = rules.unwrap().valueType;
  const named = RULES.map((rule) => {
    const description = `${rule.firesWhen} ${rule.why} Default: ${rule.level}.`;
    return [
      rule.name,
      z
        .unknown()
        .optional()
        .meta({ description, allOf: [{ $ref: RULE_LEVEL }] }),
    ];
  });
  return configSchema.extend({
    rules: z.object(Object.fromEntries(named)).catchall(level).default({}).describe(rules.description!),
  });
}

/** The text of each file in schemas/. */
export const SCHEMAS = {
  'config.json': generate(configWithRules(), { title: 'Intent Gate config' }),
  'component.json': generate(componentSchema, { title: 'Component' }),
  'gate.json': generate(gateSchema, { title: 'Gate' }),
  'report.json': generate(reportSchema, { title: 'Report', readOnly: true }),
};
