export const CONTRACT_KINDS = ['openapi', 'asyncapi', 'json-schema', 'proto', 'graphql'] as const;
export type ContractKind = (typeof CONTRACT_KINDS)[number];

export const CHANGE_LEVELS = ['breaking', 'risky', 'safe'] as const;
export type ChangeLevel = (typeof CHANGE_LEVELS)[number];

export interface ContractChange {
  rule: string;
  level: ChangeLevel;
  /** Plain text with names in backticks, like a finding's. */
  message: string;
  path: string;
  line: number;
  /** Every operation that it reaches. The message names the first few. */
  operations?: string[];
}
