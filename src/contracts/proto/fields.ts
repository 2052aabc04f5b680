import { code } from '../change.js';
import type { ProtoRule } from '../rules.js';
import { atOption, type ProtoContext } from './context.js';
import {
  cardinalityOf,
  codeSettingsOf,
  defaultOf,
  typeOf,
  type Cardinality,
  type Default,
  type FieldType,
} from './features.js';
import type { Field } from './model.js';
import { camelCase } from './parse.js';
import { wireFieldsOf } from './wire-fields.js';

const ALIKE_IN_JSON = [
  ['int32', 'uint32'],
  ['int64', 'uint64'],
  ['fixed32', 'sfixed32'],
  ['fixed64', 'sfixed64'],
];
const ALIKE_ON_THE_WIRE = [
  ['int32', 'uint32', 'int64', 'uint64', 'bool'],
  ['sint32', 'sint64'],
];

function typeRule(was: FieldType, is: FieldType): ProtoRule {
  const inOneOf = (groups: string[][]): boolean =>
    groups.some((group) => group.includes(was.kind) && group.includes(is.kind));
  const isMovedEnum =
    was.enum &&
    is.enum &&
    was.enum.name === is.enum.name &&
    was.enum.values.every((old) =>
      is.enum!.values.some(({ name, number }) => name === old.name && number === old.number),
    );
  if (isMovedEnum || inOneOf(ALIKE_IN_JSON)) return 'proto-type-changed';
  // Any string is bytes, but not all bytes are a string.
  return inOneOf(ALIKE_ON_THE_WIRE) || (was.kind === 'string' && is.kind === 'bytes')
    ? 'proto-json-type-changed'
    : 'proto-wire-type-changed';
}

/** Only numbers and values travel, so another message will do unless a field of the two clashes. */
function readsOldBytes(context: ProtoContext, was: FieldType, is: FieldType, assumed = new Set<string>()): boolean {
  if (was.kind !== 'message' || is.kind !== 'message') return false;
  if (assumed.has(`${was.name} ${is.name}`)) return true;
  assumed.add(`${was.name} ${is.name}`);
  const [before, after] = [wireFieldsOf(context.before, was.name), wireFieldsOf(context.after, is.name)];
  if (!before || !after) return false;
  return [...new Set([...before.keys(), ...after.keys()])].every((number) => {
    const [old, now] = [before.get(number), after.get(number)];
    if (!old || !now) return (old ?? now)!.count !== 'required';
    if (old.oneof !== now.oneof) return false;
    if (old.count !== now.count && cardinalityRule(old.count, now.count) === 'proto-cardinality-changed') return false;
    if (old.type.kind === now.type.kind && old.type.name === now.type.name) return true;
    return (
      typeRule(old.type, now.type) !== 'proto-wire-type-changed' || readsOldBytes(context, old.type, now.type, assumed)
    );
  });
}

function cardinalityRule(was: Cardinality, is: Cardinality): ProtoRule {
  if (was.startsWith('optional') && is.startsWith('optional')) return 'proto-presence-changed';
  return [was, is].sort().join() === 'map,repeated' ? 'proto-map-changed' : 'proto-cardinality-changed';
}

function isSameDefault({ value: a }: Default, { value: b }: Default, asFloats: boolean): boolean {
  if (typeof a === 'string' || typeof b === 'string')
    return a === b || [a, b].every((value) => value === '' || (typeof value !== 'string' && Number(value) === 0));
  if (Number.isNaN(a) || Number.isNaN(b)) return Object.is(a, b);
  return asFloats ? Math.fround(Number(a)) === Math.fround(Number(b)) : !(a < b) && !(a > b);
}

const isInMap = ({ parent }: Field): boolean => parent !== undefined && 'isMapEntry' in parent;

export function subjectOf(field: Field): string {
  if (isInMap(field)) return `The ${field.name} of the map ${code(field.parent!.fullName)}`;
  return `The ${field.extendee ? 'extension' : 'field'} ${code(field.fullName)} (${field.number})`;
}

export function compareField(context: ProtoContext, before: Field, after: Field): void {
  const [was, is] = [typeOf(context.before, before), typeOf(context.after, after)];
  const changed = (what: string, from: string, to: string): string =>
    `${subjectOf(after)} changed its ${what} from ${code(from)} to ${code(to)}.`;

  const nameOf = (field: Field): string => (field.extendee ? field.fullName : field.name);
  const jsonNameOf = (field: Field): string => field.options.get('json_name')?.value ?? camelCase(field.name);
  const isRenamed = nameOf(before) !== nameOf(after);
  if (isRenamed) context.note('proto-renamed', changed('name', nameOf(before), nameOf(after)), after);
  if (!after.extendee && jsonNameOf(before) !== jsonNameOf(after) && (!isRenamed || after.options.has('json_name'))) {
    context.note(
      'proto-json-name-changed',
      changed('JSON name', jsonNameOf(before), jsonNameOf(after)),
      atOption(after, 'json_name'),
    );
  }

  if (was.kind !== is.kind || was.name !== is.name) {
    const shown = ({ kind, name }: FieldType): string => (was.name === is.name ? `${kind} ${name}` : name);
    const rule = readsOldBytes(context, was, is) ? 'proto-json-type-changed' : typeRule(was, is);
    context.note(rule, changed('type', shown(was), shown(is)), after);
  }
  const [oldCount, newCount] = [cardinalityOf(before, was), cardinalityOf(after, is)];
  if (oldCount !== newCount && !(isInMap(before) && isInMap(after))) {
    context.note(cardinalityRule(oldCount, newCount), changed('cardinality', oldCount, newCount), after);
  }
  if (before.oneof !== after.oneof) {
    const where = ({ oneof }: Field): string => (oneof ? `the oneof ${code(oneof)}` : 'outside any oneof');
    context.note('proto-oneof-changed', `${subjectOf(after)} moved from ${where(before)} to ${where(after)}.`, after);
  }

  const [oldDefault, newDefault] = [defaultOf(before, was), defaultOf(after, is)];
  if (oldDefault && newDefault && !isSameDefault(oldDefault, newDefault, was.kind === 'float' || is.kind === 'float')) {
    context.note(
      'proto-default-changed',
      changed('default', oldDefault.shown, newDefault.shown),
      atOption(after, 'default'),
    );
  }
  const settings = codeSettingsOf(after, is);
  for (const [setting, value] of codeSettingsOf(before, was)) {
    const now = settings.get(setting) ?? value;
    if (now !== value) context.note('proto-option-changed', changed(setting, value, now), after);
  }
}
