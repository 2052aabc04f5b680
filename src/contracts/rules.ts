import type { ChangeLevel } from '../model/contract.js';

// Rule names are promises: a gate's config refers to them. docs/contracts.md explains each.

/** `input` is what the contract's owner accepts, and may widen. `output` is what it sends, and may narrow. */
export type Direction = 'input' | 'output';
type ByDirection = Record<Direction, ChangeLevel>;

const NARROWS: ByDirection = { input: 'breaking', output: 'safe' };
const WIDENS: ByDirection = { input: 'safe', output: 'breaking' };
const always = (level: ChangeLevel): ByDirection => ({ input: level, output: level });

/** Each is reported as `input-NAME` or `output-NAME`. */
export const DIRECTED_RULES = {
  'type-narrowed': NARROWS,
  'type-widened': WIDENS,
  'type-changed': always('breaking'),
  'enum-value-removed': NARROWS,
  'enum-value-added': WIDENS,
  'alternative-removed': NARROWS,
  'alternative-added': WIDENS,
  'alternatives-overlap': always('risky'),
  'bound-tightened': NARROWS,
  'bound-loosened': WIDENS,
  'constraint-added': NARROWS,
  'constraint-removed': WIDENS,
  'constraint-changed': always('breaking'),
  'pattern-added': NARROWS,
  'pattern-removed': { input: 'safe', output: 'risky' },
  'pattern-changed': always('breaking'),
  'property-added': always('safe'),
  'property-removed': always('risky'),
  'property-allowed': { input: 'safe', output: 'risky' },
  'property-restricted': NARROWS,
  'required-property-added': NARROWS,
  'required-property-removed': { input: 'risky', output: 'breaking' },
  'became-required': NARROWS,
  'became-required-with-default': { input: 'risky', output: 'safe' },
  'became-optional': WIDENS,
  'default-changed': { input: 'risky', output: 'safe' },
  'discriminator-changed': always('risky'),
  undecided: always('risky'),
  'parameter-added': always('safe'),
  'parameter-removed': always('risky'),
  'required-parameter-added': NARROWS,
  'required-parameter-removed': { input: 'risky', output: 'breaking' },
  'parameter-default-changed': { input: 'breaking', output: 'safe' },
  'serialization-changed': always('breaking'),
  'body-added': always('safe'),
  'required-body-added': NARROWS,
  'body-removed': always('breaking'),
  'media-type-added': always('safe'),
  'media-type-removed': always('breaking'),
  'media-type-changed': always('risky'),
  'message-added': { input: 'safe', output: 'risky' },
  'message-removed': always('breaking'),
} as const satisfies Record<string, ByDirection>;

export const PLAIN_RULES = {
  'contract-added': 'safe',
  'contract-removed': 'breaking',
  'not-checked': 'risky',
  deprecated: 'safe',
  'definition-added': 'safe',
  'definition-removed': 'breaking',
  'operation-added': 'safe',
  'operation-removed': 'breaking',
  'deprecated-operation-removed': 'breaking',
  'operation-id-changed': 'risky',
  'callback-added': 'risky',
  'status-added': 'safe',
  'success-status-added': 'risky',
  'status-removed': 'safe',
  'success-status-removed': 'breaking',
  'security-tightened': 'breaking',
  'security-loosened': 'safe',
  'security-scheme-changed': 'breaking',
  'security-url-changed': 'risky',
  'server-removed': 'risky',
  'channel-added': 'safe',
  'channel-removed': 'breaking',
  'channel-address-changed': 'breaking',
  'binding-changed': 'risky',
  'graphql-added': 'safe',
  'graphql-type-removed': 'breaking',
  'graphql-type-kind-changed': 'breaking',
  'graphql-root-changed': 'breaking',
  'graphql-field-removed': 'breaking',
  'graphql-field-type-changed': 'breaking',
  'graphql-type-changed-safely': 'safe',
  'graphql-input-removed': 'breaking',
  'graphql-input-type-changed': 'breaking',
  'graphql-input-required': 'breaking',
  'graphql-default-changed': 'risky',
  'graphql-member-removed': 'breaking',
  'graphql-member-added': 'risky',
  'graphql-directive-removed': 'breaking',
  'proto-added': 'safe',
} as const satisfies Record<string, ChangeLevel>;

/** From the strictest to the most lenient. */
export const PROTO_LEVELS = ['source', 'wire-json', 'wire'] as const;
export type ProtoLevel = (typeof PROTO_LEVELS)[number];

/** The most lenient level at which each rule still breaks. Past it, the change is safe. */
export const PROTO_RULES = {
  'proto-file-removed': 'source',
  'proto-file-option-changed': 'source',
  'proto-syntax-changed': 'source',
  'proto-package-changed': 'wire',
  'proto-definition-removed': 'source',
  'proto-member-removed': 'source',
  'proto-name-not-reserved': 'wire-json',
  'proto-number-not-reserved': 'wire',
  'proto-reservation-removed': 'wire',
  'proto-extension-range-removed': 'source',
  'proto-renamed': 'wire-json',
  'proto-json-name-changed': 'wire-json',
  'proto-json-support-lost': 'wire-json',
  'proto-type-changed': 'source',
  'proto-json-type-changed': 'wire-json',
  'proto-wire-type-changed': 'wire',
  'proto-presence-changed': 'source',
  'proto-map-changed': 'wire-json',
  'proto-cardinality-changed': 'wire',
  'proto-required-changed': 'wire',
  'proto-required-label-changed': 'wire',
  'proto-oneof-changed': 'wire',
  'proto-default-changed': 'wire',
  'proto-option-changed': 'source',
  'proto-rpc-changed': 'wire',
} as const satisfies Record<string, ProtoLevel>;

export type DirectedRule = keyof typeof DIRECTED_RULES;
export type PlainRule = keyof typeof PLAIN_RULES;
export type ProtoRule = keyof typeof PROTO_RULES;

export const RULE_NAMES: readonly string[] = [
  ...Object.keys(DIRECTED_RULES).flatMap((name) => [`input-${name}`, `output-${name}`]),
  ...Object.keys(PLAIN_RULES),
  ...Object.keys(PROTO_RULES),
];

/** The Protobuf rules that a level lets pass. */
export function levelsAt(level: ProtoLevel): Record<string, ChangeLevel> {
  const passed = Object.entries(PROTO_RULES).filter(
    ([, last]) => PROTO_LEVELS.indexOf(level) > PROTO_LEVELS.indexOf(last),
  );
  return Object.fromEntries(passed.map(([rule]) => [rule, 'safe']));
}

export const SEVERITY: Record<ChangeLevel, number> = { safe: 0, risky: 1, breaking: 2 };

export const opposite = (direction: Direction): Direction => (direction === 'input' ? 'output' : 'input');
