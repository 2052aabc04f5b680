import { UnreadableContract } from '../contracts/index.js';
import { isInIgnoredFolder } from '../parsing/file-index.js';
import { changesUnder, consumersOf, covers } from '../gates/compat.js';
import type { ChangeSet } from '../change/change-set.js';
import { changedContracts, type ChangedContract } from '../change/changed-contracts.js';
import { activeGates, checkNames, type Gate } from '../graph/gate-scope.js';
import { oncePer } from '../model/collections.js';
import type { ContractChange } from '../model/contract.js';
import { quoted } from '../model/finding.js';
import { anyGlob } from '../model/globs.js';
import type { ContractResult, RiskFlag } from '../model/report.js';
import { plural } from '../model/words.js';

const TEST_DATA = /(?:^|\/)(?:tests?|__tests__|__fixtures__|__snapshots__|__mocks__|test-?data)\//i;

const breaksIn = (changes: ContractChange[]): ContractChange[] => changes.filter(({ level }) => level === 'breaking');

/** At the levels of the strictest gate that covers it, so that the report and the gates agree. */
async function changesOf(contract: ChangedContract, gates: Gate[]): Promise<ContractChange[]> {
  const found = await contract.compare();
  if (found instanceof UnreadableContract) {
    const { path, line, side } = found;
    const what = side === 'old' ? `Line ${line} of the old ${quoted(path)}` : quoted(path);
    const message = `${what} cannot be read, so the contract was not compared. ${found.message}`;
    return [{ rule: 'not-checked', level: 'risky', message, path, line: side === 'old' ? 1 : line }];
  }
  const verdicts = (gates.length > 0 ? gates : [undefined]).map((gate) => changesUnder(gate, found));
  return verdicts.sort((a, b) => breaksIn(b).length - breaksIn(a).length)[0]!;
}

/** Every changed contract, with or without a gate. */
export const contractResults = oncePer(async (change: ChangeSet): Promise<ContractResult[]> => {
  const compatGates = activeGates(change.policy.graph).filter((gate) => checkNames(gate).includes('compat'));
  const isIgnoredByConfig = anyGlob(change.policy.config.ignore);
  const isIgnored = (path: string): boolean =>
    isInIgnoredFolder(path) || TEST_DATA.test(path) || isIgnoredByConfig(path);

  const results: ContractResult[] = [];
  for (const contract of await changedContracts(change)) {
    const { node, pair } = contract;
    const gates = compatGates.filter((gate) => covers(gate, change, contract));
    // A new contract breaks nobody, and the intent diff already shows a new interface.
    if (pair.before.paths.length === 0 || (!node && gates.length === 0 && pair.before.paths.every(isIgnored))) continue;
    const changes = await changesOf(contract, gates);
    const path = pair.after.paths[0] ?? pair.before.paths[0]!;
    if (changes.length > 0) results.push({ node: node?.id, path, consumers: consumersOf(change, contract), changes });
  }
  return results;
});

export async function breakingChangeFlags(change: ChangeSet): Promise<RiskFlag[]> {
  return (await contractResults(change)).flatMap(({ node, path, changes }): RiskFlag[] => {
    const { length } = breaksIn(changes);
    const detail = `${quoted(node ?? path)} has ${plural(length, 'breaking change')}.`;
    return length === 0 ? [] : [{ kind: 'breaking-interface-change', node: node ?? path, detail, severity: 'high' }];
  });
}
