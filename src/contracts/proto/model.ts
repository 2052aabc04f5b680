import type { Location } from '../change.js';

export interface Option {
  value: string;
  isString: boolean;
  line: number;
}

/** By name as written, such as `features.(pb.cpp).string_type`. */
export type Options = Map<string, Option>;

export interface Element extends Location {
  name: string;
  fullName: string;
  options: Options;
  /** What it inherits features from. A file has none. */
  parent?: Element;
}

export interface Field extends Element {
  number: number;
  label?: string;
  /** As written. */
  type: string;
  isGroup?: boolean;
  isMap?: boolean;
  oneof?: string;
  /** As written, for an extension. */
  extendee?: string;
  file: ProtoFile;
}

export type Range = [first: number, last: number];

export interface Reserving extends Element {
  reservedRanges: Range[];
  reservedNames: Set<string>;
  file: ProtoFile;
}

export interface Message extends Reserving {
  kind: 'message';
  fields: Field[];
  oneofs: string[];
  extensionRanges: Range[];
  /** The message that a `map` field stands for. */
  isMapEntry?: boolean;
}

export interface EnumValue extends Element {
  number: number;
}

export interface Enum extends Reserving {
  kind: 'enum';
  values: EnumValue[];
}

export interface Rpc extends Element {
  request: { type: string; isStream: boolean; line: number };
  response: Rpc['request'];
}

export interface Service extends Element {
  rpcs: Rpc[];
}

/** Its `fullName` is its package. The lists hold nested definitions too. */
export interface ProtoFile extends Element {
  syntax: 'proto2' | 'proto3' | 'editions';
  edition?: string;
  syntaxLine: number;
  packageLine: number;
  imports: string[];
  messages: Message[];
  enums: Enum[];
  services: Service[];
  extensions: Field[];
}
