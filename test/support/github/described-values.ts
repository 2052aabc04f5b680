// Values against the schemas of GitHub's OpenAPI description.
import { Ajv } from 'ajv';
import { oncePer } from '../../../src/model/collections.js';

type Schema = Record<string, any>;

const BLANKS: Record<string, unknown> = { string: '', integer: 0, number: 0, boolean: false, array: [] };
const kindOf = (value: unknown) => (Array.isArray(value) ? 'array' : typeof value);

/** OpenAPI 3.0 as JSON Schema. GitHub's `oneOf`s overlap, and are meant as `anyOf`. */
function asJsonSchema(schema: Schema): Schema {
  const { nullable, oneOf, properties, discriminator: _, example: __, examples: ___, ...rest } = schema;
  if (oneOf) rest.anyOf = oneOf;
  for (const key of ['anyOf', 'allOf']) if (rest[key]) rest[key] = rest[key].map(asJsonSchema);
  for (const key of ['items', 'additionalProperties'])
    if (kindOf(rest[key]) === 'object') rest[key] = asJsonSchema(rest[key]);
  if (properties)
    rest.properties = Object.fromEntries(Object.entries<Schema>(properties).map(([k, v]) => [k, asJsonSchema(v)]));
  if (rest.$ref) rest.$ref = rest.$ref.split('/').at(-1);
  return nullable ? { if: { type: 'null' }, else: rest } : rest;
}

export class DescribedValues {
  private readonly ajv = new Ajv({
    strict: false,
    validateFormats: false,
    validateSchema: false,
    inlineRefs: false,
    code: { optimize: false },
  });
  private readonly validators = new Map<Schema, ReturnType<Ajv['compile']>>();
  private readonly flat = new Map<Schema, Schema>();

  constructor(private readonly document: Schema) {
    for (const [name, schema] of Object.entries<Schema>(document.components.schemas))
      this.ajv.addSchema(asJsonSchema(schema), name);
  }

  resolve(part: Schema): Schema {
    const [, , kind, name] = part.$ref?.split('/') ?? [];
    return name ? this.resolve(this.document.components[kind][name]) : part;
  }

  /** What the schema forbids in a value as it was sent, and each field that it does not name. */
  faults(schema: Schema, value: unknown): string[] {
    return [...this.completed(schema, value).unknown, ...this.violations(schema, value)];
  }

  /** The value with all that is required, and its faults then. */
  conformed(schema: Schema, value: unknown): [any, string[]] {
    const { whole, unknown } = this.completed(schema, value);
    return [whole, [...unknown, ...this.violations(schema, whole)]];
  }

  private completed(schema: Schema, value: unknown) {
    const unknown: string[] = [];
    return {
      whole: this.complete(schema, value, (path) => unknown.push(`${path} is not in the description`)),
      unknown,
    };
  }

  private violations(schema: Schema, value: unknown): string[] {
    if (!this.validators.has(schema)) this.validators.set(schema, this.ajv.compile(asJsonSchema(schema)));
    const validate = this.validators.get(schema)!;
    return validate(value) ? [] : [this.ajv.errorsText(validate.errors, { dataVar: '' })];
  }

  /** Adds each required field that is missing, with the emptiest value that GitHub may send: null where it can. */
  private complete(part: Schema, value: any, onUnknown?: (path: string) => unknown, path = ''): any {
    if (value === null || typeof value !== 'object') return value;
    const schema = this.branchFor(part, value);
    if (Array.isArray(value))
      return value.map((item) => this.complete(schema.items ?? {}, item, onUnknown, `${path}[]`));
    const { properties, required = [], additionalProperties } = schema;
    if (!properties) return value;
    const whole: Schema = {};
    for (const [key, each] of Object.entries(value)) {
      if (each === undefined) continue;
      if (!properties[key] && !additionalProperties) onUnknown?.(`${path}/${key}`);
      whole[key] = this.complete(properties[key] ?? {}, each, onUnknown, `${path}/${key}`);
    }
    for (const key of required) if (!(key in whole)) whole[key] = this.blank(properties[key] ?? {});
    return whole;
  }

  private readonly blank = oncePer((part: Schema): unknown => {
    const schema = this.flatten(part);
    if (schema.nullable) return null;
    const [first] = schema.oneOf ?? schema.anyOf ?? [];
    if (first && !schema.properties) return this.blank(first);
    return schema.enum?.[0] ?? BLANKS[schema.type] ?? this.complete(schema, {});
  });

  /** Of a schema's alternatives, the one that knows most of the value. */
  private branchFor(part: Schema, value: object): Schema {
    const schema = this.flatten(part);
    const branches: Schema[] = (schema.oneOf ?? schema.anyOf ?? []).map((each: Schema) => this.branchFor(each, value));
    const misfits = ({ properties = {} }: Schema) =>
      Object.entries(value).filter(([key, each]) => !properties[key] || properties[key].enum?.includes(each) === false);
    const fitting = branches.filter(({ type }) => type === kindOf(value));
    return schema.properties ? schema : (fitting.sort((a, b) => misfits(a).length - misfits(b).length)[0] ?? schema);
  }

  /** Follows a reference, and joins the parts of an `allOf`. */
  private flatten(part: Schema): Schema {
    const schema = this.resolve(part);
    if (!schema.allOf) return schema;
    if (this.flat.has(schema)) return this.flat.get(schema)!;
    const parts: Schema[] = schema.allOf.map((each: Schema) => this.flatten(each));
    const properties: Schema = {};
    for (const [key, each] of parts.flatMap((one) => Object.entries(one.properties ?? {})))
      properties[key] = properties[key] ? { allOf: [properties[key], each] } : each;
    const joined = Object.assign({}, ...parts.toReversed(), {
      nullable: schema.nullable ?? parts.every(({ nullable }) => nullable),
      required: parts.flatMap(({ required = [] }) => required),
      properties: Object.keys(properties).length > 0 ? properties : undefined,
    });
    this.flat.set(schema, joined);
    return joined;
  }
}
