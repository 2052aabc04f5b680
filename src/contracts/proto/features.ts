// What a definition means, whether its file says so by its syntax or by the features of an edition.
import { resolveName, type ProtoSet } from './load.js';
import type { Element, Enum, Field, ProtoFile } from './model.js';
import { integerOf, readable } from './tokens.js';

const SCALAR = /^(double|float|bool|string|bytes|[su]?int(32|64)|s?fixed(32|64))$/;
const WELL_KNOWN_ENUM = /^google\.protobuf\.(NullValue|Syntax|Edition)$/;

const DEFAULTS = {
  field_presence: { proto2: 'EXPLICIT', proto3: 'IMPLICIT', editions: 'EXPLICIT' },
  enum_type: { proto2: 'CLOSED', proto3: 'OPEN', editions: 'OPEN' },
  utf8_validation: { proto2: 'NONE', proto3: 'VERIFY', editions: 'VERIFY' },
  json_format: { proto2: 'LEGACY_BEST_EFFORT', proto3: 'ALLOW', editions: 'ALLOW' },
  message_encoding: { proto2: 'LENGTH_PREFIXED', proto3: 'LENGTH_PREFIXED', editions: 'LENGTH_PREFIXED' },
};

export const inherited = (element: Element | undefined, feature: string): string | undefined =>
  element && (element.options.get(`features.${feature}`)?.value ?? inherited(element.parent, feature));

export const featureOf = (element: Element & { file: ProtoFile }, feature: keyof typeof DEFAULTS): string =>
  inherited(element, feature) ?? DEFAULTS[feature][element.file.syntax];

export interface FieldType {
  /** A scalar's name, or `enum`, `message` or `group`. */
  kind: string;
  name: string;
  enum?: Enum;
}

export function typeOf(set: ProtoSet, field: Field): FieldType {
  if (SCALAR.test(field.type)) return { kind: field.type, name: field.type };
  const name = resolveName(set, field.type, field.parent!);
  const found = set.types.get(name);
  if (found?.kind === 'enum') return { kind: 'enum', name, enum: found };
  if (WELL_KNOWN_ENUM.test(name)) return { kind: 'enum', name };
  const isInMap = field.isMap || (field.parent && 'isMapEntry' in field.parent);
  const isDelimited = field.isGroup || (!isInMap && featureOf(field, 'message_encoding') === 'DELIMITED');
  return { kind: isDelimited ? 'group' : 'message', name };
}

export type Cardinality = 'map' | 'repeated' | 'required' | 'optional' | 'optional without presence';

export const isRequired = (field: Field): boolean =>
  field.label === 'required' || inherited(field, 'field_presence') === 'LEGACY_REQUIRED';

export function cardinalityOf(field: Field, { kind }: FieldType): Cardinality {
  if (field.isMap) return 'map';
  if (field.label === 'repeated') return 'repeated';
  if (isRequired(field)) return 'required';
  const hasPresence = field.label || field.oneof || field.extendee || kind === 'message' || kind === 'group';
  return hasPresence || featureOf(field, 'field_presence') === 'EXPLICIT' ? 'optional' : 'optional without presence';
}

export interface Default {
  value: string | number | bigint;
  shown: string;
}

function numberOf(text: string): number | bigint {
  const digits = text.replace(/^-/, '');
  const sign = digits === text ? 1 : -1;
  if (/^(0[xX][\da-fA-F]+|0[0-7]*|[1-9]\d*)$/.test(digits)) return BigInt(sign) * integerOf(digits);
  return sign * (digits === 'inf' ? Infinity : Number(digits));
}

/** Undefined for a field that cannot have one. */
export function defaultOf(field: Field, type: FieldType): Default | undefined {
  if (field.isMap || field.label === 'repeated' || type.kind === 'message' || type.kind === 'group') return undefined;
  const written = field.options.get('default')?.value;
  if (type.kind === 'string' || type.kind === 'bytes')
    return { value: written ?? '', shown: JSON.stringify(readable(written ?? '')) };
  if (type.kind === 'bool') return { value: Number(written === 'true'), shown: written ?? 'false' };
  if (type.kind === 'enum') {
    const value = type.enum?.values.find(({ name }) => written === undefined || name === written);
    return { value: value?.number ?? written ?? 0, shown: value?.name ?? written ?? '0' };
  }
  const value = numberOf(written ?? '0');
  return { value: type.kind === 'float' || type.kind === 'double' ? Number(value) : value, shown: written ?? '0' };
}

/** The settings that change generated code without touching the wire, each with its value for this field. */
export function codeSettingsOf(field: Field, { kind }: FieldType): Map<string, string> {
  const settings = new Map<string, string>();
  const { options, file } = field;
  if (kind.endsWith('64')) settings.set('JavaScript type', options.get('jstype')?.value ?? 'JS_NORMAL');
  if (kind === 'string' || kind === 'bytes') {
    const usual = Number(file.edition) >= 2024 ? 'VIEW' : 'STRING';
    settings.set('C++ string type', options.get('ctype')?.value ?? inherited(field, '(pb.cpp).string_type') ?? usual);
  }
  if (kind === 'string') {
    const validation = featureOf(field, 'utf8_validation');
    const isCheckedInJava =
      file.options.get('java_string_check_utf8')?.value === 'true' ||
      inherited(field, '(pb.java).utf8_validation') === 'VERIFY';
    settings
      .set('UTF-8 validation', validation)
      .set('UTF-8 validation in Java', isCheckedInJava ? 'VERIFY' : validation);
  }
  return settings;
}
