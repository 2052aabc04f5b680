import { canonical, isMapping, type Mapping } from '../documents/values.js';
import { BOUND_KINDS, boundOf, isMultiple, numbersOf } from './bounds.js';
import {
  dependentNames,
  dependentSchemas,
  hasDeclaredType,
  itemSchemas,
  listedValues,
  propertySchemas,
  requiredOf,
  typeOfValue,
  typesOf,
} from './facts.js';
import { matches } from './patterns.js';
import { isFlagged, valuesOf, type Shape, type Shapes } from './shape.js';

/** Undefined when it cannot be told. */
type Answer = boolean | undefined;

const all = (answers: Answer[]): Answer =>
  answers.includes(false) ? false : answers.includes(undefined) ? undefined : true;
const not = (answer: Answer): Answer => (answer === undefined ? undefined : !answer);

/** Whether the number of yeses lies in a range. */
function countWithin(answers: Answer[], least: number, most: number): Answer {
  const sure = answers.filter((answer) => answer).length;
  const possible = answers.filter((answer) => answer !== false).length;
  if (possible < least || sure > most) return false;
  return sure >= least && possible <= most ? true : undefined;
}

function sizeOf(value: unknown): number {
  if (typeof value === 'number') return value;
  return typeof value === 'string' ? Array.from(value).length : Object.keys(value ?? {}).length;
}

function fitsScalarKeywords(shape: Shape, value: unknown): Answer {
  const type = typeOfValue(value);
  const listed = listedValues(shape);
  if (listed ? !listed.has(canonical(value)) || !typesOf(shape).includes(type) : !hasDeclaredType(shape, type))
    return false;
  const answers: Answer[] = BOUND_KINDS.filter(({ types }) => types.includes(type)).map((kind) => {
    const { tightness, isExclusive } = boundOf(shape, kind);
    return isExclusive ? sizeOf(value) * kind.sign > tightness : sizeOf(value) * kind.sign >= tightness;
  });
  if (typeof value === 'number') answers.push(...numbersOf(shape, 'multipleOf').map((step) => isMultiple(value, step)));
  if (typeof value === 'string')
    answers.push(...valuesOf(shape, 'pattern').map((pattern) => matches(String(pattern), value)));
  // A list of values that contradicts its own type is trusted only so far.
  if (listed && !hasDeclaredType(shape, type)) answers.push(undefined);
  return all(answers);
}

/** Validates one value, which is how a schema that lists its values is compared with any other. Formats are not checked. */
export function accepts(shapes: Shapes, start: Shape, startValue: unknown): Answer {
  const answers = new Map<Shape, Map<unknown, Answer>>();
  const test = (schemas: unknown[], value: unknown): Answer => fits(shapes.of(schemas), value);

  function fitsArray(shape: Shape, items: unknown[]): Answer[] {
    const contained = shape.parts
      .filter((part) => part.contains !== undefined)
      .map((part) =>
        countWithin(
          items.map((item) => test([part.contains], item)),
          Number(part.minContains ?? 1),
          Number(part.maxContains ?? Infinity),
        ),
      );
    const isUnique = !isFlagged(shape, 'uniqueItems') || new Set(items.map(canonical)).size === items.length;
    return [isUnique, ...contained, ...items.map((item, index) => test(itemSchemas(shape, index), item))];
  }

  function fitsObject(shape: Shape, object: Mapping): Answer[] {
    const has = (name: string): boolean => Object.hasOwn(object, name);
    return [
      [...requiredOf(shape)].every(has),
      dependentNames(shape).every(([present, needed]) => !has(present) || has(needed)),
      ...Object.entries(object).flatMap(([name, value]) => [
        test(propertySchemas(shape, name), value),
        test(valuesOf(shape, 'propertyNames'), name),
        test(dependentSchemas(shape, name), object),
      ]),
    ];
  }

  function fitsLogic(part: Mapping, value: unknown): Answer[] {
    const each = (list: unknown[]): Answer[] => list.map((branch) => test([branch], value));
    const results: Answer[] = [];
    if (Array.isArray(part.anyOf)) results.push(countWithin(each(part.anyOf), 1, Infinity));
    if (Array.isArray(part.oneOf)) results.push(countWithin(each(part.oneOf), 1, 1));
    if (part.not !== undefined) results.push(not(test([part.not], value)));
    if (part.if !== undefined) {
      const holds = test([part.if], value);
      results.push(holds === undefined ? undefined : test([holds ? part.then : part.else], value));
    }
    return results;
  }

  function fits(shape: Shape, value: unknown): Answer {
    const known = answers.get(shape) ?? new Map<unknown, Answer>();
    if (known.has(value)) return known.get(value);
    // A schema that comes back to itself with the same value has no answer.
    answers.set(shape, known.set(value, undefined));
    const results = [fitsScalarKeywords(shape, value), shape.unknown.length === 0 || undefined];
    const isNullable = value === null && isFlagged(shape, 'nullable');
    if (results[0] !== false && !isNullable) {
      results.push(all(shape.parts.flatMap((part) => fitsLogic(part, value))));
      if (Array.isArray(value)) results.push(all(fitsArray(shape, value)));
      if (isMapping(value)) results.push(all(fitsObject(shape, value)));
    }
    known.set(value, all(results));
    return known.get(value);
  }

  return fits(start, startValue);
}
