import type { ContractChange, ContractKind } from '../model/contract.js';
import { code, plainChange, withLevels, type FoundChange } from './change.js';
import { UnreadableContract } from './errors.js';
import { levelsAt, type ProtoLevel } from './rules.js';
import type { ContractPair } from './source.js';

export { gravestOfEach, withLevels, type FoundChange } from './change.js';
export { contractKindOf, mayBeContract } from './detect.js';
export { UnreadableContract } from './errors.js';
export { levelsAt, PROTO_LEVELS, RULE_NAMES, type ProtoLevel } from './rules.js';
export type { ContractPair, FileReader, Version } from './source.js';

type Engine = (pair: ContractPair) => Promise<FoundChange[]>;

const ENGINES: Record<ContractKind, () => Promise<Engine>> = {
  openapi: async () => (await import('./openapi/compare.js')).compareOpenApi,
  asyncapi: async () => (await import('./asyncapi/compare.js')).compareAsyncApi,
  'json-schema': async () => (await import('./json-schema.js')).compareJsonSchema,
  proto: async () => (await import('./proto/compare.js')).compareProto,
  graphql: async () => (await import('./graphql/compare.js')).compareGraphql,
};

async function runEngine(pair: ContractPair): Promise<FoundChange[]> {
  const engine = await ENGINES[pair.kind]();
  try {
    return await engine(pair);
  } catch (error) {
    if (!(error instanceof RangeError && error.message.includes('call stack'))) throw error;
    throw new UnreadableContract('It nests too deeply to compare.', pair.after.paths[0]!, 1, 'new');
  }
}

/** The changes at their default levels, for `withLevels`. Throws `UnreadableContract` when a version cannot be read. */
export async function findChanges(pair: ContractPair): Promise<FoundChange[]> {
  const { before, after } = pair;
  const about = (rule: 'contract-added' | 'contract-removed', path: string, what: string): FoundChange =>
    plainChange(rule, `The contract ${code(path)} ${what}.`, { path, line: 1 });

  if (after.paths.length === 0) return before.paths.map((path) => about('contract-removed', path, 'was deleted'));
  if (before.paths.length > 0) return runEngine(pair);
  // A new contract breaks nobody, but it must be readable.
  await runEngine({ ...pair, before: after });
  return after.paths.map((path) => about('contract-added', path, 'is new'));
}

export async function compareContract(pair: ContractPair, level: ProtoLevel = 'source'): Promise<ContractChange[]> {
  return withLevels(await findChanges(pair), levelsAt(level));
}
