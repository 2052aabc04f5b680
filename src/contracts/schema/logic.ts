import type { Mapping } from '../documents/values.js';
import type { Type } from './facts.js';
import { valuesOf, type Shape } from './shape.js';
import type { SchemaStep } from './step.js';

const typeSchemas = new Map<string, Mapping>();

/** One schema for each set of types, so that comparisons which use it can be shared. */
function schemaFor(types: Type[]): Mapping {
  if (!typeSchemas.has(types.join())) typeSchemas.set(types.join(), { type: types });
  return typeSchemas.get(types.join())!;
}

function compareNegations(step: SchemaStep, types: Type[]): void {
  const [was, is] = [valuesOf(step.before, 'not'), valuesOf(step.after, 'not')];
  // An exclusion changes nothing when the other version excludes as much, or never allowed those values.
  const excludesMore = (excluded: unknown[], other: Shape): boolean =>
    excluded.some((schema) => {
      const covered = [...valuesOf(other, 'not'), false];
      const allowed = [schema, schemaFor(types), ...other.parts];
      return !covered.some(
        (known) =>
          step.judge.shapes.links.same(schema, known) || step.implies(known === false ? allowed : [schema], [known]),
      );
    });
  const [narrowed, widened] = [excludesMore(is, step.before), excludesMore(was, step.after)];
  if (narrowed) step.note('constraint-added', 'now excludes more values with `not`', ['not']);
  if (widened) step.note('constraint-removed', 'now excludes fewer values with `not`', ['not']);
}

function compareConditions(step: SchemaStep, types: Type[]): void {
  const conditionsOf = (shape: Shape): Mapping[] =>
    shape.parts.filter((part) => part.if !== undefined && (part.then ?? part.else) !== undefined);
  const added = new Set(conditionsOf(step.after));
  const removed: Mapping[] = [];
  const { links } = step.judge.shapes;
  for (const was of conditionsOf(step.before)) {
    const is =
      [...added].find((other) => links.same(was, other)) ??
      [...added].find((other) => links.same(was.if, other.if)) ??
      [...added].find((other) => step.implies([was.if], [other.if]) && step.implies([other.if], [was.if]));
    if (!is) {
      removed.push(was);
      continue;
    }
    added.delete(is);
    for (const branch of ['then', 'else']) {
      const [old, now] = [was, is].map((part) => [part[branch], schemaFor(types)]);
      step.include(step.ask(old!, now!, ` (${branch})`, [branch], { ...step.mode, exact: true }));
    }
  }
  if (added.size > 0 && removed.length > 0) step.note('undecided', 'changed the condition of its `if`', ['if']);
  else if (added.size > 0) step.note('constraint-added', 'has a new `if` condition', ['if']);
  else if (removed.length > 0) step.note('constraint-removed', 'lost an `if` condition', ['if']);
}

/** What `unevaluatedProperties` and `unevaluatedItems` cover depends on the branches that a value takes. */
function dependsOnBranches(shape: Shape): boolean {
  const has = (...keywords: string[]): boolean => keywords.some((keyword) => valuesOf(shape, keyword).length > 0);
  const isNested = shape.parts
    .slice(1)
    .some((part) => (part.unevaluatedProperties ?? part.unevaluatedItems) !== undefined);
  return (
    has('unevaluatedProperties', 'unevaluatedItems') && (isNested || has('anyOf', 'if', 'dependentSchemas', 'contains'))
  );
}

export function compareLogic(step: SchemaStep, types: Type[]): void {
  compareNegations(step, types);
  compareConditions(step, types);
  const [, accepted] = step.sentAndAccepted(step.before, step.after);
  const isSealed = [
    'unevaluatedProperties',
    'unevaluatedItems',
    'additionalProperties',
    'items',
    'additionalItems',
  ].some((key) => valuesOf(accepted, key).length > 0);
  if (step.mode.exact && isSealed && (dependsOnBranches(step.before) || dependsOnBranches(step.after))) {
    step.note('undecided', 'changed, and what it leaves unevaluated depends on the branches that a value takes');
  }
}
