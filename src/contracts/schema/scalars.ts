import { code, codes } from '../change.js';
import { accepts } from './accepts.js';
import { BOUND_KINDS, boundOf, compareBounds, isMultiple, numbersOf, type Bound } from './bounds.js';
import { compareOpenValues } from './enums.js';
import { typesOf, type Type } from './facts.js';
import { matches, matchesEverything, samplesOf } from './patterns.js';
import { valuesOf, type Shape } from './shape.js';
import type { SchemaStep } from './step.js';

/** Each format with those that hold all of its values. */
const WIDER_FORMATS = new Map([
  ['int8', ['int16', 'int32', 'int64', 'bigint', 'float', 'double']],
  ['int16', ['int32', 'int64', 'bigint', 'float', 'double']],
  ['int32', ['int64', 'bigint', 'double']],
  ['int64', ['bigint']],
  ['uint32', ['uint64', 'int64', 'double']],
  ['float', ['double']],
  ['uri', ['uri-reference', 'iri', 'iri-reference']],
  ['uri-reference', ['iri-reference']],
  ['iri', ['iri-reference']],
  ['email', ['idn-email']],
  ['hostname', ['idn-hostname']],
]);

const textsFor = (shape: Shape, keyword: string): string[] => valuesOf(shape, keyword).map(String);

/** Reports a keyword whose values each restrict, given whether the one value makes the other needless. */
export function compareRestrictions<T>(
  step: SchemaStep,
  keyword: string,
  was: T[],
  is: T[],
  implies: (a: T, b: T) => boolean,
): void {
  const added = is.filter((value) => !was.some((other) => implies(other, value)));
  const removed = was.filter((value) => !is.some((other) => implies(other, value)));
  if (added.length + removed.length === 0) return;
  const rule =
    removed.length === 0 ? 'constraint-added' : added.length === 0 ? 'constraint-removed' : 'constraint-changed';
  const shown = (values: T[]): string => codes(values.map((value) => `${keyword}: ${String(value)}`));
  if (was.length === 0) step.note(rule, `now has ${shown(is)}`, [keyword]);
  else if (is.length === 0) step.note(rule, `no longer has ${shown(was)}`, [keyword]);
  else step.note(rule, `changed from ${shown(was)} to ${shown(is)}`, [keyword]);
}

function compareAllBounds(step: SchemaStep, types: Type[]): void {
  const [sent] = step.sentAndAccepted(step.before, step.after);
  const onlyIntegers = !types.includes('number') || !typesOf(sent).includes('number');
  const shown = ({ written }: Bound): string => code(`${written?.keyword}: ${written?.value}`);
  for (const kind of BOUND_KINDS) {
    if (!kind.types.some((type) => types.includes(type))) continue;
    const [was, is] = [boundOf(step.before, kind, onlyIntegers), boundOf(step.after, kind, onlyIntegers)];
    const tightened = compareBounds(is, was);
    if (tightened === 0) continue;
    let what = `changed from ${shown(was)} to ${shown(is)}`;
    if (!was.written) what = `now has ${shown(is)}`;
    if (!is.written) what = `no longer has ${shown(was)}`;
    step.note(tightened > 0 ? 'bound-tightened' : 'bound-loosened', what, [(is.written ?? was.written)!.keyword]);
  }
}

function comparePatterns(step: SchemaStep): void {
  const patternsOf = (shape: Shape): string[] =>
    textsFor(shape, 'pattern').filter((pattern) => !matchesEverything(pattern));
  const [was, is] = [patternsOf(step.before), patternsOf(step.after)];
  const added = is.filter((pattern) => !was.includes(pattern));
  const removed = was.filter((pattern) => !is.includes(pattern));
  if (added.length + removed.length === 0) return;
  if (removed.length === 0) return step.note('pattern-added', `must now match ${codes(added)}`, ['pattern']);
  if (added.length === 0) return step.note('pattern-removed', `no longer has to match ${codes(removed)}`, ['pattern']);

  const [sent, accepted] = step.sentAndAccepted(was, is);
  const [sentShape] = step.sentAndAccepted(step.before, step.after);
  const proof = samplesOf(sent).find(
    (sample) =>
      accepted.some((pattern) => matches(pattern, sample) === false) && accepts(step.judge.shapes, sentShape, sample),
  );
  const what = `changed its pattern from ${codes(removed)} to ${codes(added)}`;
  if (proof === undefined) step.note('undecided', what, ['pattern']);
  else step.note('pattern-changed', `${what}, which differ on ${code(JSON.stringify(proof))}`, ['pattern']);
}

function compareFormats(step: SchemaStep, types: Type[]): void {
  // `password` only asks a form to hide the text, and the formats of fractions say nothing of integers.
  const idle = types.includes('number') ? ['password'] : ['password', 'float', 'double'];
  const formatsOf = (shape: Shape): string[] => textsFor(shape, 'format').filter((format) => !idle.includes(format));
  const [was, is] = [formatsOf(step.before), formatsOf(step.after)];
  // The widest formats spell out what a number with no format is taken to be.
  if (/^(int64|double)$/.test([...was, ...is].join())) return;
  compareRestrictions(step, 'format', was, is, (a, b) => a === b || (WIDER_FORMATS.get(a)?.includes(b) ?? false));
}

export function compareScalars(step: SchemaStep, types: Type[]): void {
  const { before, after } = step;
  const isNumeric = types.includes('integer') || types.includes('number');
  compareOpenValues(step, types);
  compareAllBounds(step, types);

  if (isNumeric) {
    const stepsOf = (shape: Shape): number[] =>
      numbersOf(shape, 'multipleOf').filter((each) => types.includes('number') || !isMultiple(1, each));
    compareRestrictions(step, 'multipleOf', stepsOf(before), stepsOf(after), isMultiple);
  }
  if (isNumeric || types.includes('string')) compareFormats(step, types);
  if (!types.includes('string')) return;
  comparePatterns(step);
  for (const keyword of ['contentEncoding', 'contentMediaType']) {
    compareRestrictions(step, keyword, textsFor(before, keyword), textsFor(after, keyword), (a, b) => a === b);
  }
  const [was, is] = [valuesOf(before, 'contentSchema'), valuesOf(after, 'contentSchema')];
  if (was.length + is.length > 0) step.include(step.ask(was, is, ' (content)', ['contentSchema']));
}
