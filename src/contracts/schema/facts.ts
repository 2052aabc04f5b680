// What a shape says once all of its parts are taken together.
import { oncePer, unique } from '../../model/collections.js';
import { canonical, isMapping, listOf, mappingOf, member, textOf, textsOf, type Mapping } from '../documents/values.js';
import { matches } from './patterns.js';
import { isFlagged, valuesOf, type Shape } from './shape.js';

/** They do not overlap: `number` stands for the numbers that are no integers. */
export const TYPES = ['string', 'integer', 'number', 'boolean', 'array', 'object', 'null'] as const;
export type Type = (typeof TYPES)[number];

export function typeOfValue(value: unknown): Type {
  if (value === null) return 'null';
  if (Array.isArray(value)) return 'array';
  return Number.isInteger(value) ? 'integer' : (typeof value as Type);
}

const isNullable = (shape: Shape): boolean => isFlagged(shape, 'nullable') || isFlagged(shape, 'x-nullable');

function allowsType(part: Mapping, type: Type): boolean {
  if (part.type === undefined || part.type === type) return true;
  // In YAML an unquoted `null` is easily written for the type of that name.
  const names = [part.type].flat().map((name) => (name === 'file' ? 'string' : (textOf(name) ?? 'null')));
  const isUnknown = names.some((name) => !TYPES.includes(name as Type));
  return names.includes(type) || (type === 'integer' && names.includes('number')) || isUnknown;
}

const declaredTypes = oncePer((shape: Shape): Type[] =>
  TYPES.filter((type) => (type === 'null' && isNullable(shape)) || shape.parts.every((part) => allowsType(part, type))),
);

/** The values that `enum` and `const` leave, by their canonical text. Undefined when they are not listed. */
export const listedValues = oncePer((shape: Shape): Map<string, unknown> | undefined => {
  const lists = [...valuesOf(shape, 'enum').map(listOf), ...valuesOf(shape, 'const').map((value) => [value])];
  const [first, ...others] = lists.map((list) => new Map(list.map((value) => [canonical(value), value])));
  if (!first) return undefined;
  const declared = declaredTypes(shape);
  const kept = [...first].filter(([key]) => others.every((other) => other.has(key)));
  const fitting = kept.filter(([, value]) => declared.includes(typeOfValue(value)));
  // `type: string` over unquoted numbers is a slip, and must not hide every later change.
  const values = new Map(fitting.length > 0 ? fitting : kept);
  return isNullable(shape) ? values.set('null', null) : values;
});

export const typesOf = oncePer((shape: Shape): Type[] => {
  if (shape.never) return [];
  const values = listedValues(shape);
  if (!values) return declaredTypes(shape);
  const present = new Set([...values.values()].map(typeOfValue));
  return TYPES.filter((type) => present.has(type));
});

export const hasDeclaredType = (shape: Shape, type: Type): boolean =>
  !shape.never && declaredTypes(shape).includes(type);

export const requiredOf = oncePer((shape: Shape) => new Set(valuesOf(shape, 'required').flatMap(textsOf)));

export const keysOf = (shape: Shape, keyword: string): string[] =>
  unique(valuesOf(shape, keyword).flatMap((table) => Object.keys(mappingOf(table))));

export const entriesFor = (shape: Shape, keyword: string, key: string): unknown[] =>
  valuesOf(shape, keyword)
    .map((table) => member(table, key))
    .filter((entry) => entry !== undefined);

/** The schemas for the properties that have no name or pattern of their own. */
export function restSchemas(shape: Shape): unknown[] {
  const additional = valuesOf(shape, 'additionalProperties');
  return additional.length > 0 ? additional : valuesOf(shape, 'unevaluatedProperties');
}

/** Every schema that applies to a property, by its name, by a pattern, or as one of the rest. */
export function propertySchemas(shape: Shape, name: string): unknown[] {
  const schemas = shape.parts.flatMap((part) => {
    const byPattern = Object.entries(mappingOf(part.patternProperties)).filter(([pattern]) => matches(pattern, name));
    const own = [member(part.properties, name), ...byPattern.map(([, schema]) => schema)].filter(
      (each) => each !== undefined,
    );
    return own.length > 0 ? own : part.additionalProperties === undefined ? [] : [part.additionalProperties];
  });
  return schemas.length > 0 ? schemas : valuesOf(shape, 'unevaluatedProperties');
}

const tupleOf = (part: Mapping): unknown[] => listOf(part.prefixItems ?? part.items);

export const tupleLength = (shape: Shape): number => Math.max(0, ...shape.parts.map((part) => tupleOf(part).length));

export function itemSchemas(shape: Shape, index: number): unknown[] {
  const schemas = shape.parts
    .map((part) => tupleOf(part)[index] ?? (Array.isArray(part.items) ? part.additionalItems : part.items))
    .filter((schema) => schema !== undefined);
  return schemas.length > 0 ? schemas : valuesOf(shape, 'unevaluatedItems');
}

/** Each property that another one brings with it, as `[present, needed]`. */
export const dependentNames = (shape: Shape): [string, string][] =>
  [...valuesOf(shape, 'dependentRequired'), ...valuesOf(shape, 'dependencies')]
    .flatMap((table) => Object.entries(mappingOf(table)))
    .flatMap(([present, names]) => textsOf(names).map((needed): [string, string] => [present, needed]));

export const dependentSchemas = (shape: Shape, present: string): unknown[] =>
  [...entriesFor(shape, 'dependentSchemas', present), ...entriesFor(shape, 'dependencies', present)].filter(
    (schema) => isMapping(schema) || schema === false,
  );
