import * as z from 'zod';
import {
  gravestOfEach,
  levelsAt,
  PROTO_LEVELS,
  RULE_NAMES,
  withLevels,
  UnreadableContract,
  type FoundChange,
} from '../contracts/index.js';
import type { ChangeSet } from '../change/change-set.js';
import { contractFilesOf } from '../graph/contract-files.js';
import { changedContracts, type ChangedContract } from '../change/changed-contracts.js';
import { coversFile, coversNode, settingsFor, type Gate } from '../graph/gate-scope.js';
import { groupBy, unique, uniqueBy } from '../model/collections.js';
import { CHANGE_LEVELS, type ContractChange } from '../model/contract.js';
import { quoted, quotedList, type Problem } from '../model/finding.js';
import { nearest } from '../model/words.js';
import { GateError, settingsOf, type Check, type GateContext, type DescribedCheck } from './check.js';

const configSchema = z.object({
  level: z.enum(PROTO_LEVELS).optional(),
  rules: z.record(z.string(), z.enum(CHANGE_LEVELS)).default({}),
});
// `rules: [{compat: true}]` switches it on with no config.
const settingsSchema = z.preprocess((value) => (value === true || value === null ? {} : value), configSchema);
type Settings = z.infer<typeof configSchema>;

export function covers(gate: Gate, { sides }: ChangeSet, { node, paths }: ChangedContract): boolean {
  return sides.some((side) => {
    const declared = node && side.graph.get(node.id);
    return (
      (declared && coversNode(gate, side.graph, declared)) ||
      paths.some((path) => coversFile(gate, side, path) && (!node || side.graph.inFile(path).length === 0))
    );
  });
}

/** A gate's own level comes before that of `buf.yaml`. */
function judged(found: FoundChange[], { level, rules }: Settings): FoundChange[] {
  const leveled = [...groupBy(found, ({ buf }) => buf)].flatMap(([buf, changes]) => {
    if (buf === 'ignored') return changes.map((change) => ({ ...change, level: 'safe' as const }));
    return gravestOfEach(changes, { ...levelsAt(level ?? buf ?? 'source'), ...rules });
  });
  return gravestOfEach(leveled);
}

/** The changes as a gate judges them. With no gate, or a config that is not valid, the default levels hold. */
export function changesUnder(gate: Gate | undefined, found: FoundChange[]): ContractChange[] {
  const settings = settingsSchema.safeParse((gate && settingsFor(gate, 'compat')[0]) ?? {});
  return withLevels(judged(found, settings.data ?? { rules: {} }));
}

export function consumersOf({ base, head }: ChangeSet, { node }: ChangedContract): string[] {
  const consumers = node ? [base, head].flatMap(({ graph }) => graph.sources(node.id, 'consumes', 'depends_on')) : [];
  return uniqueBy(consumers, ({ id }) => id).map(({ id }) => id);
}

function refuseUnknownRules({ rules }: Settings): void {
  const unknown = Object.keys(rules).find((name) => !RULE_NAMES.includes(name));
  if (unknown === undefined) return;
  const guess = nearest(unknown, RULE_NAMES);
  throw new GateError(
    `there is no contract rule ${quoted(unknown)}`,
    guess ? { fix: `Did you mean ${quoted(guess)}?` } : {},
  );
}

/** An edited contract that nothing can compare must not pass as compatible. */
function refuseUnknownKinds({ change, nodes }: GateContext, compared: ChangedContract[]): void {
  for (const { id, contracts = [] } of nodes) {
    const edited = contracts.find((path) => change.diff.editedContracts.has(path));
    if (!edited || compared.some(({ node }) => node?.id === id)) continue;
    const outlines = contracts.map((path) => contractFilesOf(change.head).outline(path));
    if (outlines.some((outline) => outline?.kind || outline?.isSchemaLike)) continue;
    throw new GateError(`${quoted(edited)} is no OpenAPI, AsyncAPI, JSON Schema, Protobuf or GraphQL contract`, {
      path: edited,
      line: 1,
      fix: 'Declare its kind, as with `openapi:` or `$schema`, or check it with a `command` gate.',
    });
  }
}

/** A file that several contracts refer to breaks them all, and that is one problem. */
function problemOf(change: ChangeSet, reports: { found: FoundChange; contract: ChangedContract }[]): Problem {
  const { rule, level, message, path, line } = withLevels(reports.map(({ found }) => ({ ...found, cause: '' })))[0]!;
  const consumers = unique(reports.flatMap(({ contract }) => consumersOf(change, contract)));
  const who = consumers.length > 0 ? quotedList(consumers) : 'its clients';
  const fix =
    level === 'breaking'
      ? `Keep the old form working for ${who}, or publish the change as a new version of the interface.`
      : `Make sure that this is harmless to ${who}.`;
  const [node, atMost] = [reports[0]!.contract.node?.id, level === 'risky' ? ('info' as const) : undefined];
  return { message, fix: `${fix} The rule is ${quoted(rule)}.`, path, line, node, atMost };
}

const runCompat: Check = async (context) => {
  const { gate, change } = context;
  const settings = settingsOf(context, settingsSchema);
  refuseUnknownRules(settings);
  const contracts = (await changedContracts(change)).filter((contract) => covers(gate, change, contract));
  refuseUnknownKinds(context, contracts);

  const reports: { found: FoundChange; contract: ChangedContract }[] = [];
  for (const contract of contracts) {
    const found = await contract.compare();
    if (found instanceof UnreadableContract) {
      // The pull request that repairs a contract must be able to merge. The report says that nothing was compared.
      if (found.side === 'old') continue;
      const cause = found.message.charAt(0).toLowerCase() + found.message.slice(1);
      throw new GateError(`${quoted(found.path)} cannot be read: ${cause}`, { path: found.path, line: found.line });
    }
    for (const each of judged(found, settings)) if (each.level !== 'safe') reports.push({ found: each, contract });
  }
  const alike = groupBy(reports, ({ found: { path, line, message } }) => `${path}:${line} ${message}`);
  return { problems: [...alike.values()].map((group) => problemOf(change, group)) };
};

export const compat: DescribedCheck = {
  failsWhen: 'A contract changes in a way that breaks its clients.',
  why: 'Clients are not released together with the service that they call.',
  run: runCompat,
};
