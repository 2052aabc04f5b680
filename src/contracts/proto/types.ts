import { groupBy, oncePer } from '../../model/collections.js';
import { code, codes } from '../change.js';
import { eachPair, keyedBy } from '../pairs.js';
import { atOption, type ProtoContext } from './context.js';
import { featureOf, isRequired } from './features.js';
import { compareField, subjectOf } from './fields.js';
import type { Enum, EnumValue, Field, Message, Range, Reserving } from './model.js';

/** In order, with those that touch made one. */
const joined = oncePer((ranges: Range[]): Range[] => {
  const result: Range[] = [];
  for (const [first, last] of ranges.toSorted((a, b) => a[0] - b[0])) {
    const previous = result.at(-1);
    if (previous && first <= previous[1] + 1) previous[1] = Math.max(previous[1], last);
    else result.push([first, last]);
  }
  return result;
});

function isCovered([first, last]: Range, ranges: Range[]): boolean {
  const sorted = joined(ranges);
  let [low, high] = [0, sorted.length];
  while (low < high) {
    const middle = (low + high) >> 1;
    if (sorted[middle]![1] < last) low = middle + 1;
    else high = middle;
  }
  return low < sorted.length && sorted[low]![0] <= first;
}

/** The ranges of `before` that `after` does not cover, however it splits or joins them. */
const uncovered = (before: Range[], after: Range[]): string[] =>
  before
    .filter((range) => !isCovered(range, after))
    .map(([first, last]) => (first === last ? `${first}` : `${first} to ${last}`));

function noteRemoval(context: ProtoContext, subject: string, names: string[], number: number, owner: Reserving): void {
  if (!isCovered([number, number], owner.reservedRanges)) {
    context.note('proto-number-not-reserved', `${subject} was removed, and its number is not reserved.`, owner);
  } else if (names.some((name) => !owner.reservedNames.has(name))) {
    context.note('proto-name-not-reserved', `${subject} was removed, and its name is not reserved.`, owner);
  } else context.note('proto-member-removed', `${subject} was removed.`, owner);
}

function compareCommon(context: ProtoContext, before: Reserving, after: Reserving): void {
  const name = code(after.fullName);
  const freed = [
    ...uncovered(before.reservedRanges, after.reservedRanges),
    ...[...before.reservedNames].filter((each) => !after.reservedNames.has(each)),
  ];
  if (freed.length > 0) context.note('proto-reservation-removed', `${name} no longer reserves ${codes(freed)}.`, after);
  if (featureOf(before, 'json_format') === 'ALLOW' && featureOf(after, 'json_format') !== 'ALLOW') {
    context.note(
      'proto-json-support-lost',
      `${name} now supports JSON only as a best effort.`,
      atOption(after, 'features.json_format'),
    );
  }
}

export function compareMessage(context: ProtoContext, before: Message, after: Message): void {
  const name = code(after.fullName);
  compareCommon(context, before, after);
  const byNumber = ({ fields }: Message): Map<number, Field> => keyedBy(fields, ({ number }) => number);
  eachPair(byNumber(before), byNumber(after), {
    kept(was, is) {
      compareField(context, was, is);
      // The bytes stay the same, but the descriptor's label does not, and buf counts that at every level.
      if (isRequired(was) && isRequired(is) && was.label !== is.label) {
        const message = `${subjectOf(is)} ${is.label ? 'gained' : 'lost'} the label \`required\`, which reflection can see.`;
        context.note('proto-required-label-changed', message, is.label ? is : after);
      }
      if (isRequired(was) && !isRequired(is))
        context.note('proto-required-changed', `${name} no longer requires ${code(was.name)}.`, after);
    },
    removed(was) {
      if (isRequired(was))
        context.note('proto-required-changed', `${subjectOf(was)} was removed, and it was required.`, after);
      else noteRemoval(context, subjectOf(was), [was.name], was.number, after);
    },
    added(is) {
      if (isRequired(is)) context.note('proto-required-changed', `${subjectOf(is)} was added, and is required.`, is);
      else context.noteAdded(subjectOf(is), is);
    },
  });

  for (const oneof of before.oneofs.filter((each) => !after.oneofs.includes(each))) {
    context.note('proto-member-removed', `The oneof ${code(oneof)} was removed from ${name}.`, after);
  }
  const closed = uncovered(before.extensionRanges, after.extensionRanges);
  if (closed.length > 0)
    context.note('proto-extension-range-removed', `${name} no longer takes the extensions ${codes(closed)}.`, after);
  const option = 'no_standard_descriptor_accessor';
  if (after.options.get(option)?.value === 'true' && before.options.get(option)?.value !== 'true') {
    context.note(
      'proto-option-changed',
      `${name} no longer has its standard descriptor accessor.`,
      atOption(after, option),
    );
  }
}

const JSON_NAME = '(pb.enumvalue.json).string';

export function compareEnum(context: ProtoContext, before: Enum, after: Enum): void {
  const name = code(after.fullName);
  compareCommon(context, before, after);
  if (featureOf(before, 'enum_type') !== featureOf(after, 'enum_type')) {
    context.note(
      'proto-option-changed',
      `${name} is now ${featureOf(after, 'enum_type').toLowerCase()}.`,
      atOption(after, 'features.enum_type'),
    );
  }
  // Aliases give one number several names.
  const byNumber = ({ values }: Enum): Map<number, EnumValue[]> => groupBy(values, ({ number }) => number);
  const namesOf = (values: EnumValue[]): string[] => values.map((value) => value.name);
  const jsonNameOf = (value: EnumValue): string => value.options.get(JSON_NAME)?.value ?? value.name;
  eachPair(byNumber(before), byNumber(after), {
    removed: (was, number) =>
      noteRemoval(context, `The value ${codes(namesOf(was))} (${number}) of ${name}`, namesOf(was), number, after),
    added: (is, number) => context.noteAdded(`The value ${codes(namesOf(is))} (${number}) of ${name}`, is[0]!),
    kept(was, is, number) {
      const isRenamed = namesOf(was).some((each) => !namesOf(is).includes(each));
      for (const value of is) {
        const old = was.find((each) => each.name === value.name);
        if (isRenamed)
          context.note(
            'proto-renamed',
            `The value ${number} of ${name} changed its name from ${codes(namesOf(was))} to ${codes(namesOf(is))}.`,
            value,
          );
        else if (old && jsonNameOf(old) !== jsonNameOf(value)) {
          context.note(
            'proto-json-name-changed',
            `${code(value.fullName)} changed its JSON name from ${code(jsonNameOf(old))} to ${code(jsonNameOf(value))}.`,
            atOption(value, JSON_NAME),
          );
        }
      }
    },
  });
}
