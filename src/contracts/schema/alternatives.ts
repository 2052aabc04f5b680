// Pairs each alternative that may be sent with one that accepts it. A schema without `anyOf` or `oneOf` has just one.
import { addTo } from '../../model/collections.js';
import { code, codes } from '../change.js';
import { isMapping, textOf } from '../documents/values.js';
import { SEVERITY } from '../rules.js';
import { compareListedValues } from './enums.js';
import { keysOf, listedValues, TYPES, typesOf, type Type } from './facts.js';
import { compareExclusiveness, tagsOf } from './one-of.js';
import { valuesOf, type Variant } from './shape.js';
import type { SchemaStep } from './step.js';

const WRITTEN_AS_TEXT: Type[] = ['integer', 'number', 'boolean'];

const typesIn = (variants: Variant[]): Type[] =>
  TYPES.filter((type) => variants.some(({ shape }) => typesOf(shape).includes(type)));

function typeNames(types: Type[]): string {
  if (types.length === TYPES.length) return 'any value';
  return (
    codes(
      types.filter((type) => type !== 'integer' || !types.includes('number')),
      'or',
    ) || 'no value'
  );
}

/** What people know an alternative by: its reference, its title, or the value of the property that tells it apart. */
function nameOf(step: SchemaStep, { branches, shape }: Variant): string | undefined {
  const branch = branches.at(-1);
  if (!isMapping(branch)) return undefined;
  const { shapes } = step.judge;
  return shapes.links.of(branch)?.name ?? textOf(branch.title) ?? tagsOf(shapes, shape)[0];
}

/** Reports the types that are new or gone, and returns those that both versions have. */
function compareTypes(step: SchemaStep, before: Variant[], after: Variant[]): Type[] {
  const [was, is] = [typesIn(before), typesIn(after)];
  let lost = was.filter((type) => !is.includes(type));
  let gained = is.filter((type) => !was.includes(type));
  const [sent, accepted] = step.sentAndAccepted(before, after);
  const takesAnyText = accepted.some(({ shape }) => {
    const isFree = ['enum', 'const', 'pattern', 'format', 'minLength', 'maxLength'].every(
      (key) => valuesOf(shape, key).length === 0,
    );
    return isFree && typesOf(shape).includes('string');
  });
  // A number that became a string is still the same text. One that was listed beside strings meant something more.
  if (step.mode.asText && takesAnyText && !typesIn(sent).includes('string')) {
    const unreadable = (types: Type[]): Type[] => types.filter((type) => !WRITTEN_AS_TEXT.includes(type));
    if (sent === before) lost = unreadable(lost);
    else gained = unreadable(gained);
  }

  const topic = ['type', 'nullable', 'anyOf', 'oneOf', 'enum', 'const'].find(
    (key) => valuesOf(step.after, key).length > 0,
  );
  const onlyNull = [...lost, ...gained].join() === 'null';
  const where: [string] = [onlyNull && valuesOf(step.after, 'nullable').length > 0 ? 'nullable' : (topic ?? 'type')];
  const what = onlyNull
    ? `can ${lost.length > 0 ? 'no longer' : 'now'} be \`null\``
    : `changed from ${typeNames(was)} to ${typeNames(is)}`;
  if (lost.length > 0 && gained.length > 0) step.note('type-changed', what, where);
  else if (lost.length > 0) step.note('type-narrowed', what, where);
  else if (gained.length > 0) step.note('type-widened', what, where);
  return was.filter((type) => is.includes(type));
}

class Matching {
  private readonly names = new Map<Variant, string | undefined>();
  /** Each sent alternative with the accepted one that has its name, or is written alike. */
  private readonly twins = new Map<Variant, Variant>();

  constructor(
    private readonly step: SchemaStep,
    sent: Variant[],
    private readonly accepted: Variant[],
  ) {
    if (sent.length === 1 && accepted.length === 1) return;
    for (const variant of [...sent, ...accepted]) this.names.set(variant, nameOf(step, variant));
    for (const variant of sent) {
      const name = this.names.get(variant);
      const namesakes = accepted.filter((other) => name !== undefined && this.names.get(other) === name);
      const twin =
        namesakes.length === 1
          ? namesakes[0]
          : accepted.find((other) => !this.names.get(other) && this.alike(variant, other));
      if (twin) this.twins.set(variant, twin);
    }
  }

  private alike(a: Variant, b: Variant): boolean {
    const { links } = this.step.judge.shapes;
    const resolved = ({ branches }: Variant): unknown[] => branches.map((branch) => links.resolve(branch) ?? branch);
    const [left, right] = [resolved(a), resolved(b)];
    return (
      left.length > 0 && left.length === right.length && left.every((branch, index) => links.same(branch, right[index]))
    );
  }

  describe(variant: Variant): string {
    const name = this.names.get(variant);
    if (name) return `the alternative ${code(name)}`;
    const properties = keysOf(variant.shape, 'properties');
    return properties.length > 0 ? `the alternative with ${codes(properties)}` : 'one of its alternatives';
  }

  stepFor(sent: Variant, accepted: Variant, types: Type[]): SchemaStep {
    const { step } = this;
    const [before, after] = step.sentAndAccepted(sent.shape, accepted.shape);
    const unknown = before.unknown.join() !== after.unknown.join();
    const question = { before, after, mode: step.mode, label: step.label, place: step.placeOf() };
    return step.judge.ask({ ...question, types: unknown ? undefined : types });
  }

  counterpart(variant: Variant, type: Type): Variant | undefined {
    const { step } = this;
    const twin = this.twins.get(variant);
    let candidates = this.accepted.filter(({ shape }) => typesOf(shape).includes(type));
    if (twin && candidates.includes(twin)) {
      if (!step.mode.exact || step.severityOf(this.stepFor(variant, twin, [type])) === SEVERITY.safe) return twin;
      candidates = [twin, ...candidates];
    } else if (!step.mode.exact && type === 'object') {
      // Open objects accept nearly anything, but in an API one model does not stand in for another.
      const taken = new Set(this.twins.values());
      candidates = candidates.filter((other) => !taken.has(other));
    }
    if (candidates.length < 2) return candidates[0];

    let best: { candidate: Variant; cost: number } | undefined;
    for (const candidate of candidates) {
      const notes = step.judge.notesOf(this.stepFor(variant, candidate, [type]));
      const cost = notes.reduce((sum, { level }) => sum + 1000 ** SEVERITY[level], 0);
      if (!best || cost < best.cost) best = { candidate, cost };
      if (cost === 0) break;
    }
    return best?.candidate;
  }
}

export function compareAlternatives(step: SchemaStep): void {
  const { shapes } = step.judge;
  const [before, after] = [shapes.variantsOf(step.before), shapes.variantsOf(step.after)];
  if (!before || !after) return step.note('undecided', 'changed, and has too many alternatives to compare');
  if (compareListedValues(step, before, after)) return;

  const shared = compareTypes(step, before, after);
  const [sent, accepted] = step.sentAndAccepted(before, after);
  const matching = new Matching(step, sent, accepted);
  const used = new Set<Variant>();
  const topic: [string] = [valuesOf(step.after, 'oneOf').length > 0 ? 'oneOf' : 'anyOf'];
  const noteUnmatched = (variant: Variant): void => {
    if (before.includes(variant))
      step.note('alternative-removed', `no longer has ${matching.describe(variant)}`, topic);
    else step.note('alternative-added', `now has ${matching.describe(variant)}`, topic);
  };

  const isOpen = ({ shape }: Variant): boolean => !listedValues(shape);
  for (const variant of sent.filter(isOpen)) {
    const groups = new Map<Variant | undefined, Type[]>();
    for (const type of typesOf(variant.shape))
      if (shared.includes(type)) addTo(groups, matching.counterpart(variant, type), type);
    for (const [counterpart, types] of groups) {
      if (counterpart) {
        used.add(counterpart);
        step.include(matching.stepFor(variant, counterpart, types));
      } else noteUnmatched(variant);
    }
  }
  for (const variant of accepted.length > 1 ? accepted.filter(isOpen) : []) {
    if (!used.has(variant) && typesOf(variant.shape).some((type) => shared.includes(type))) noteUnmatched(variant);
  }
  compareExclusiveness(step, sent, accepted);
}
