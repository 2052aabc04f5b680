import { unique } from '../../model/collections.js';
import { code } from '../change.js';
import { member } from '../documents/values.js';
import { SEVERITY } from '../rules.js';
import {
  dependentNames,
  dependentSchemas,
  entriesFor,
  keysOf,
  propertySchemas,
  requiredOf,
  restSchemas,
} from './facts.js';
import { matches } from './patterns.js';
import { isFlagged, valuesOf, type Shape } from './shape.js';
import type { SchemaStep, Topic } from './step.js';

interface Property {
  declared: unknown[];
  /** Declared, and not kept from this direction by `readOnly` or `writeOnly`. */
  isPresent: boolean;
  isRequired: boolean;
  hasDefault: boolean;
}

function propertyOf(step: SchemaStep, shape: Shape, name: string): Property {
  const declared = entriesFor(shape, 'properties', name);
  const own = step.judge.shapes.of(declared);
  const isHidden = !step.mode.exact && isFlagged(own, step.mode.direction === 'input' ? 'readOnly' : 'writeOnly');
  return {
    declared,
    isPresent: declared.length > 0 && !isHidden,
    isRequired: requiredOf(shape).has(name) && !isHidden,
    hasDefault: !step.mode.exact && valuesOf(own, 'default').length > 0,
  };
}

const keysInEither = ({ before, after }: SchemaStep, keyword: string): string[] =>
  unique([...keysOf(before, keyword), ...keysOf(after, keyword)]);

/** A property that only one version declares, judged against what the other says of undeclared ones. */
function compareByValidation(step: SchemaStep, name: string, isNew: boolean): void {
  const topic: Topic = ['properties', name];
  const inner = step.ask(propertySchemas(step.before, name), propertySchemas(step.after, name), `.${name}`, topic);
  const severity = step.severityOf(inner);
  const what = isNew ? `has a new property ${code(name)}` : `no longer has the property ${code(name)}`;
  if (severity === SEVERITY.safe) step.note(isNew ? 'property-added' : 'property-allowed', what, topic);
  else if (severity === SEVERITY.risky || step.mode.direction === 'output') step.include(inner);
  else step.note('property-restricted', `${what}, so it rejects values there that it used to accept`, topic);
}

/** Spares most properties of a large model a comparison of their own. */
function isUnchanged({ before, after, mode, judge }: SchemaStep, name: string): boolean {
  if (mode.exact || requiredOf(before).has(name) !== requiredOf(after).has(name)) return false;
  const [was, is] = [entriesFor(before, 'properties', name), entriesFor(after, 'properties', name)];
  return was.length === is.length && was.every((schema, index) => judge.shapes.links.same(schema, is[index]));
}

function compareProperty(step: SchemaStep, name: string): void {
  const { before, after, mode } = step;
  const [was, is] = [propertyOf(step, before, name), propertyOf(step, after, name)];
  const topic: Topic = ['properties', name];
  const isForbidden = (shape: Shape): boolean => step.judge.shapes.of(propertySchemas(shape, name)).never;

  if (was.isPresent && is.isPresent) {
    const [old, now] = mode.exact
      ? [propertySchemas(before, name), propertySchemas(after, name)]
      : [was.declared, is.declared];
    step.include(step.ask(old, now, `.${name}`, topic));
  } else if (is.isPresent && is.isRequired && !was.isRequired) {
    const rule = is.hasDefault ? 'became-required-with-default' : 'required-property-added';
    step.note(rule, `has a new required property ${code(name)}`, topic);
    if (mode.exact && mode.direction === 'output') compareByValidation(step, name, true);
    return;
  } else if (mode.exact) {
    if (was.isPresent || is.isPresent) compareByValidation(step, name, is.isPresent);
  } else if (is.isPresent) {
    step.note(isForbidden(before) ? 'property-allowed' : 'property-added', `has a new property ${code(name)}`, topic);
  } else if (was.isPresent) {
    const hidden = mode.direction === 'input' ? 'read-only' : 'write-only';
    const what =
      is.declared.length > 0 ? `made the property ${code(name)} ${hidden}` : `no longer has the property ${code(name)}`;
    if (mode.direction === 'input' && isForbidden(after)) return step.note('property-restricted', what, topic);
    return step.note(was.isRequired ? 'required-property-removed' : 'property-removed', what, topic);
  }

  if (is.isRequired && !was.isRequired) {
    step.note(is.hasDefault ? 'became-required-with-default' : 'became-required', `now requires ${code(name)}`, [
      'required',
      name,
    ]);
  }
  if (was.isRequired && !is.isRequired)
    step.note('became-optional', `no longer requires ${code(name)}`, ['required', name]);
}

function compareUndeclared(step: SchemaStep): void {
  const { before, after, mode } = step;
  const [was, is] = [restSchemas(before), restSchemas(after)];
  const topic: Topic = [
    valuesOf(after, 'unevaluatedProperties').length > 0 ? 'unevaluatedProperties' : 'additionalProperties',
  ];
  if (is.includes(false) && !was.includes(false))
    step.note('property-restricted', 'no longer allows undeclared properties', topic);
  else if (was.includes(false) && !is.includes(false)) {
    step.note(mode.exact ? 'constraint-removed' : 'property-allowed', 'now allows undeclared properties', topic);
  } else if (was.length + is.length > 0) step.include(step.ask(was, is, '.*', topic));

  const patterns = keysInEither(step, 'patternProperties');
  const schemasFor = (shape: Shape, pattern: string): unknown[] =>
    shape.parts.flatMap((part) =>
      [member(part.patternProperties, pattern) ?? part.additionalProperties ?? part.unevaluatedProperties ?? []].flat(),
    );
  for (const pattern of patterns) {
    const where: Topic = ['patternProperties', pattern];
    step.include(step.ask(schemasFor(before, pattern), schemasFor(after, pattern), `./${pattern}/`, where));
    const isInBoth = [before, after].every((shape) => keysOf(shape, 'patternProperties').includes(pattern));
    if (matches(pattern, '') === undefined ? mode.exact : !isInBoth && patterns.length > 1) {
      step.note('undecided', `changed, and it is not known which properties ${code(pattern)} governs`, where);
    }
  }

  const [oldNames, newNames] = [valuesOf(before, 'propertyNames'), valuesOf(after, 'propertyNames')];
  if (oldNames.length + newNames.length === 0) return;
  step.include(step.ask([...oldNames, ANY_NAME], [...newNames, ANY_NAME], ' (property names)', ['propertyNames']));
}

const ANY_NAME = { type: 'string' };
const ANY_OBJECT = { type: 'object' };

function compareDependencies(step: SchemaStep): void {
  const { before, after } = step;
  const topic: Topic = [keysInEither(step, 'dependencies').length > 0 ? 'dependencies' : 'dependentRequired'];
  const onlyIn = (shape: Shape, other: Shape): string[] => {
    const known = new Set(dependentNames(other).map((pair) => JSON.stringify(pair)));
    return dependentNames(shape)
      .filter((pair) => !known.has(JSON.stringify(pair)) && !requiredOf(other).has(pair[1]))
      .map(([present, needed]) => `${code(needed)} beside ${code(present)}`);
  };
  for (const pair of onlyIn(after, before)) step.note('constraint-added', `now requires ${pair}`, topic);
  for (const pair of onlyIn(before, after)) step.note('constraint-removed', `no longer requires ${pair}`, topic);

  for (const name of unique([...keysInEither(step, 'dependentSchemas'), ...keysInEither(step, 'dependencies')])) {
    const [was, is] = [before, after].map((shape) => [...dependentSchemas(shape, name), ANY_OBJECT]);
    step.include(step.ask(was!, is!, ` (with ${name})`, ['dependentSchemas', name], { ...step.mode, exact: true }));
  }
}

export function compareObjects(step: SchemaStep): void {
  const names = unique([...keysInEither(step, 'properties'), ...requiredOf(step.before), ...requiredOf(step.after)]);
  for (const name of names) if (!isUnchanged(step, name)) compareProperty(step, name);
  compareUndeclared(step);
  compareDependencies(step);
}
