import { cardinalityOf, typeOf, type Cardinality, type FieldType } from './features.js';
import type { ProtoSet } from './load.js';

interface WireField {
  type: FieldType;
  count: Cardinality;
  oneof?: string;
}

/** The types of their fields, which are numbered from 1. */
const WELL_KNOWN = new Map(
  Object.entries({
    Empty: [],
    Timestamp: ['int64', 'int32'],
    Duration: ['int64', 'int32'],
    Any: ['string', 'bytes'],
    DoubleValue: ['double'],
    FloatValue: ['float'],
    Int64Value: ['int64'],
    UInt64Value: ['uint64'],
    Int32Value: ['int32'],
    UInt32Value: ['uint32'],
    BoolValue: ['bool'],
    StringValue: ['string'],
    BytesValue: ['bytes'],
  }).map(([name, kinds]) => [`google.protobuf.${name}`, kinds]),
);

/** A message's fields by number. Nothing for one that is defined elsewhere. */
export function wireFieldsOf(set: ProtoSet, name: string): Map<number, WireField> | undefined {
  const message = set.types.get(name);
  if (message?.kind !== 'message') {
    const kinds = WELL_KNOWN.get(name);
    return kinds && new Map(kinds.map((kind, index) => [index + 1, { type: { kind, name: kind }, count: 'optional' }]));
  }
  return new Map(
    message.fields.map((field) => {
      const type = typeOf(set, field);
      return [field.number, { type, count: cardinalityOf(field, type), oneof: field.oneof }];
    }),
  );
}
