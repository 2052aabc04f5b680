import { groupBy } from '../../model/collections.js';
import { code, codes } from '../change.js';
import { canonical, textsOf } from '../documents/values.js';
import { accepts } from './accepts.js';
import { listedValues, typeOfValue, typesOf, type Type } from './facts.js';
import { valuesOf, type Shape, type Variant } from './shape.js';
import { SchemaStep, type Topic } from './step.js';

const valuesIn = (variants: Variant[]): Map<string, unknown> =>
  new Map(variants.flatMap(({ shape }) => (shape.never ? [] : [...(listedValues(shape) ?? [])])));

const isListed = (variants: Variant[]): boolean =>
  variants.length > 0 && variants.every(({ shape }) => listedValues(shape));

const topicOf = (step: SchemaStep): Topic => [
  ['enum', 'const', 'oneOf', 'anyOf'].find((key) =>
    [step.before, step.after].some((shape) => valuesOf(shape, key).length > 0),
  ) ?? 'type',
];

const isOnlyNull = ({ shape }: Variant): boolean => !listedValues(shape) && typesOf(shape).join() === 'null';

/** An `enum` within an alternative is reported where it is written, so that all its uses share one report. */
function noteValues(
  step: SchemaStep,
  isRemoved: boolean,
  values: unknown[],
  before: Variant[],
  after: Variant[],
): void {
  const listOwner = ({ shape }: Variant) => shape.parts.find((part) => part.enum !== undefined);
  const nameOf = (variant: Variant): string | undefined => step.judge.shapes.names.get(listOwner(variant)!);
  const [holders = [], others = []] = (isRemoved ? [before, after] : [after, before]).map((all) =>
    all.filter(listOwner),
  );
  const holderOf = (value: unknown) => holders.find(({ shape }) => listedValues(shape)!.has(canonical(value)));
  for (const [holder, held] of groupBy(values, holderOf)) {
    const twins = holder?.branches.length ? others.filter((other) => nameOf(other) === nameOf(holder)) : [];
    let owner = step;
    if (holder && twins.length === 1) {
      const [was, is] = isRemoved ? [holder, twins[0]!] : [twins[0]!, holder];
      owner = new SchemaStep(step.judge, {
        ...step.question,
        before: was.shape,
        after: is.shape,
        label: step.label,
        types: [],
      });
    }
    const what = `can ${isRemoved ? 'no longer' : 'now'} be ${codes(held, 'or')}`;
    owner.note(isRemoved ? 'enum-value-removed' : 'enum-value-added', what, topicOf(owner));
    if (owner !== step) step.notes.push(...owner.notes);
  }
}

/** Tests each listed value against the other version. True when that settles the whole comparison. */
export function compareListedValues(step: SchemaStep, before: Variant[], after: Variant[]): boolean {
  const { shapes } = step.judge;
  const [was, is] = [valuesIn(before), valuesIn(after)];
  if (was.size + is.size === 0) return false;
  const [sent, accepted] = step.sentAndAccepted(before, after);
  const settles = isListed(sent);
  const topic = topicOf(step);

  const fits = (shape: Shape, value: unknown): boolean | undefined => {
    const answer = accepts(shapes, shape, value);
    const isScalar = typeof value === 'number' || typeof value === 'boolean';
    return answer === false && step.mode.asText && isScalar ? accepts(shapes, shape, String(value)) : answer;
  };
  const missing = (values: Map<string, unknown>, from: Shape, to: Shape, others: Variant[]): unknown[] =>
    [...values.values()].filter((value) => {
      // A type that is gone altogether is reported as such.
      if (!settles && !others.some(({ shape }) => typesOf(shape).includes(typeOfValue(value)))) return false;
      const [here, there] = [fits(from, value), fits(to, value)];
      if (here !== false && there === undefined && (here || step.mode.exact))
        step.note('undecided', `changed in a way that may affect ${code(value)}`, topic);
      return here !== false && there === false;
    });

  const formatOf = ({ shape }: Variant): unknown[] => valuesOf(shape, 'format');
  const newFormat = accepted.flatMap(formatOf).find((format) => !sent.flatMap(formatOf).includes(format));
  if (settles && newFormat !== undefined)
    step.note('undecided', `lists values that may not fit the format ${code(newFormat)}`, ['format']);

  const removed = missing(was, step.before, step.after, after);
  const added = missing(is, step.after, step.before, before);
  noteValues(step, true, removed, before, after);
  noteValues(step, false, added, before, after);
  if (!settles || isListed(accepted)) return settles;
  if (isListed(accepted.filter((variant) => !isOnlyNull(variant)))) {
    const where: Topic = [valuesOf(step.after, 'oneOf').length > 0 ? 'oneOf' : 'anyOf'];
    if (valuesIn(sent).has('null')) return true;
    if (sent === before) step.note('type-widened', 'can now be `null`', where);
    else step.note('type-narrowed', 'can no longer be `null`', where);
  } else {
    if (sent === before) step.note('constraint-removed', `is no longer limited to ${codes(was.values(), 'or')}`, topic);
    else step.note('constraint-added', `is now limited to ${codes(is.values(), 'or')}`, topic);
  }
  return settles;
}

/** For two alternatives of which the sent one lists no values. */
export function compareOpenValues(step: SchemaStep, types: Type[]): void {
  const [, accepted] = step.sentAndAccepted(step.before, step.after);
  const values = [...(listedValues(accepted)?.values() ?? [])];
  const isComplete = (type: Type): boolean =>
    type === 'null' || (type === 'boolean' && values.includes(true) && values.includes(false));
  if (values.length > 0 && !types.every(isComplete)) {
    if (accepted === step.after)
      step.note('constraint-added', `is now limited to ${codes(values, 'or')}`, topicOf(step));
    else step.note('constraint-removed', `is no longer limited to ${codes(values, 'or')}`, topicOf(step));
  }

  // An extensible list promises that it may grow, but not that it may shrink.
  const [was, is] = [step.before, step.after].map((shape) => valuesOf(shape, 'x-extensible-enum').flatMap(textsOf));
  const removed = is!.length > 0 ? was!.filter((value) => !is!.includes(value)) : [];
  if (removed.length > 0)
    step.note('enum-value-removed', `can no longer be ${codes(removed, 'or')}`, ['x-extensible-enum']);
}
