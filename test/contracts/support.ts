import { compareContract, type ProtoLevel } from '../../src/contracts/index.js';
import { memorySnapshot } from '../../src/git/snapshot.js';
import type { ContractChange, ContractKind } from '../../src/model/contract.js';

export type Files = Record<string, unknown>;

const asText = (content: unknown) =>
  typeof content === 'string' || Buffer.isBuffer(content) ? content : JSON.stringify(content, null, 2);

/** The first file is the contract, except for Protobuf and GraphQL, where all of them are. */
export function compareFiles(kind: ContractKind, before: Files, after: Files, level?: ProtoLevel) {
  const version = (files: Files) => ({
    snapshot: memorySnapshot(
      Object.fromEntries(Object.entries(files).map(([path, content]) => [path, asText(content)])),
    ),
    paths: Object.keys(files).slice(0, kind === 'proto' || kind === 'graphql' ? undefined : 1),
  });
  return compareContract({ kind, before: version(before), after: version(after) }, level);
}

export const compareDocuments = (kind: ContractKind, before: unknown, after: unknown) =>
  compareFiles(kind, { 'api.json': before }, { 'api.json': after });

/** Such as `breaking input-type-changed`, for each change. */
export const verdicts = (changes: ContractChange[]) => changes.map(({ level, rule }) => `${level} ${rule}`);

export const text = { type: 'string' };
export const integer = { type: 'integer' };
export const object = (properties: object, more = {}) => ({ type: 'object', properties, ...more });
export const json = (schema: unknown) => ({ content: { 'application/json': { schema } } });
export const api = (paths: object, more = {}) => ({
  openapi: '3.1.0',
  info: { title: 'Loans', version: '1' },
  paths,
  ...more,
});
