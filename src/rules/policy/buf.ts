import { movedProtoTrees, protoFilesOf } from '../../change/proto-trees.js';
import { bufPolicyOf } from '../../config/buf.js';
import { PROTO_LEVELS } from '../../contracts/rules.js';
import { coversFile, settingsFor } from '../../graph/gate-scope.js';
import { groupBy } from '../../model/collections.js';
import { quoted, quotedList, strictest } from '../../model/finding.js';
import { nameOf } from '../../model/paths.js';
import { isRecord } from '../../parsing/yaml.js';
import type { LevelsInForce, Loss } from './loss.js';

const leniency = (demand: string = 'source'): number => [...PROTO_LEVELS, 'ignored'].indexOf(demand);

/** A `compat` gate takes its level and its exceptions from `buf.yaml`, so loosening that loosens the gate. */
export async function bufLosses({ change, gates }: LevelsInForce): Promise<Loss[]> {
  const { base, head, files } = change;
  const compatGates = gates.filter((gate) => settingsFor(gate, 'compat').length > 0);
  const mayMatter = files.some(
    ({ path, status }) => nameOf(path) === 'buf.yaml' || (status === 'added' && path.endsWith('.proto')),
  );
  if (compatGates.length === 0 || !mayMatter) return [];
  const [before, after, moves] = await Promise.all([bufPolicyOf(base), bufPolicyOf(head), movedProtoTrees(change)]);

  const losses = protoFilesOf(base).flatMap((path): Loss[] => {
    const now = moves.get(path) ?? path;
    const [was, is] = [before.moduleOf(path), after.moduleOf(now)];
    if (!is || !head.snapshot.files.has(now)) return [];
    const excepted = is.exceptions.filter((each) => !was?.exceptions.includes(each));
    const isLooser = leniency(after.demandOn(now)) > leniency(before.demandOn(path));
    const isLevelOnly = excepted.length === 0 && after.demandOn(now) !== 'ignored';
    if (excepted.length === 0 && !isLooser) return [];
    const setsLevel = (settings: unknown): boolean => isRecord(settings) && settings.level !== undefined;
    const losing = compatGates.filter(
      (gate) => coversFile(gate, base, path) && !(isLevelOnly && settingsFor(gate, 'compat').every(setsLevel)),
    );
    const what = isLevelOnly
      ? `now checks only the level ${quoted(is.level)}`
      : `now makes an exception for ${quotedList(excepted.length > 0 ? excepted : [now])}`;
    const level = strictest(losing.map(({ gate }) => gate.level));
    return [
      {
        level,
        message: `${quoted(is.path)} ${what}.`,
        path: is.path,
        line: is.line,
        detail: head.snapshot.files.get(is.path),
      },
    ];
  });
  return [...groupBy(losses, ({ message }) => message).values()].map((alike) => ({
    ...alike[0]!,
    level: strictest(alike.map(({ level }) => level)),
  }));
}
