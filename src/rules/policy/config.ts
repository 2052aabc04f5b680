import { needsNoSpec } from '../../code/file-roles.js';
import { componentsAt, specsOf } from '../../graph/components.js';
import { governingSpecs } from '../../graph/governance.js';
import { canonicalJson } from '../../model/digest.js';
import { LEVELS, quoted, quotedList, strictest, type RuleLevel } from '../../model/finding.js';
import { anyGlob, excusedBy, globTest, literalPrefix } from '../../model/globs.js';
import type { LevelsInForce, Loss } from './loss.js';

type ConfigLoss = Pick<Loss, 'level' | 'message'> & { key: string };

const rank = (level: RuleLevel): number => (level === 'off' ? LEVELS.length : LEVELS.indexOf(level));

function loweredRules({ change: { base, proposed, policy }, rules }: LevelsInForce): ConfigLoss[] {
  return rules.names.flatMap((name) => {
    const [before, after] = [rules.levelOf(name, base), rules.levelOf(name, proposed)];
    const inForce = rules.levelOf(name, policy);
    if (rank(after) <= rank(before) || rank(after) <= rank(inForce)) return [];
    const message = `The rule ${quoted(name)} goes from ${quoted(inForce)} to ${quoted(after)}.`;
    return [{ level: strictest([inForce]), message, key: `rules.${name}` }];
  });
}

/** Specs, components and interfaces that the new config no longer reads. Gates are compared on their own. */
function hiddenNodes(forces: LevelsInForce): ConfigLoss[] {
  const { base, head, proposed } = forces.change;
  const isUnread = (path: string): boolean =>
    proposed.snapshot.files.has(path) && proposed.graph.inFile(path).length === 0;
  const isHidden = (id: string, path: string): boolean =>
    !proposed.graph.get(id) && (head.graph.get(id) !== undefined || isUnread(path));
  const hidden = [...base.graph.nodes.values()].filter(
    (node) => !node.parent && node.type !== 'gate' && isHidden(node.id, node.path),
  );
  if (hidden.length === 0) return [];
  const level = strictest([forces.ofDriftRules(), ...hidden.map((node) => forces.ofGatesOn(node))]);
  const key = (['ignore', 'formats', 'paths'] as const).find(
    (name) => canonicalJson(base.config[name]) !== canonicalJson(proposed.config[name]),
  );
  return [
    {
      level,
      message: `The config hides ${quotedList(hidden.map((node) => node.id))} from the review.`,
      key: key ?? 'ignore',
    },
  ];
}

/** A glob that excuses governed code. Under a blocking rule it counts before any file matches it. */
function excusedCode(forces: LevelsInForce, key: 'exempt' | 'ignore'): ConfigLoss[] {
  const { base, proposed } = forces.change;
  const level = forces.ofDriftRules();
  const wasExcused = excusedBy(base.config);
  const isExcused = anyGlob(proposed.config[key]);
  const added = proposed.config[key].filter((glob) => !glob.startsWith('!') && !base.config[key].includes(glob));
  const lostException = base.config[key].some((glob) => glob.startsWith('!') && !proposed.config[key].includes(glob));
  const hasSpecs = (id: string): boolean => specsOf(base.graph, id).length > 0;

  const reachesGovernedCode = (glob: string): boolean => {
    const matches = globTest(glob);
    for (const path of proposed.snapshot.files.keys()) {
      if (!matches(path) || !isExcused(path) || wasExcused(path) || needsNoSpec(path)) continue;
      if (governingSpecs(base, path).length > 0) return true;
    }
    if (level !== 'block' || wasExcused(glob) || needsNoSpec(glob)) return false;
    const prefix = literalPrefix(glob);
    const around =
      prefix === '' && key === 'exempt' ? base.graph.ofType('component') : componentsAt(base.graph, `${prefix}/file`);
    return around.some(({ id }) => hasSpecs(id));
  };
  return (lostException ? proposed.config[key] : added).filter(reachesGovernedCode).map((glob) => ({
    level,
    message: `${quoted(key)} now has ${quoted(glob)}, so that code would need no spec.`,
    key,
  }));
}

/** A team's first config may start with a trial, unless they have already asked for something to block. */
function reportMode({ change: { base, proposed, policy }, gates }: LevelsInForce): ConfigLoss[] {
  const isSwitchedOn =
    proposed.config.mode === 'report' && base.config.mode === 'enforce' && policy.config.mode === 'enforce';
  const chosenLevels = [...Object.values(policy.config.rules), ...gates.map(({ gate }) => gate.level)];
  const isFirstSetUp = !policy.configFile.exists && !chosenLevels.includes('block');
  if (!isSwitchedOn || isFirstSetUp) return [];
  return [{ level: 'block', message: 'With `mode: report`, nothing would block any more.', key: 'mode' }];
}

export function configLosses(forces: LevelsInForce): Loss[] {
  const { base, proposed, policy } = forces.change;
  // With no intent yet, no rule has anything to judge.
  if (policy.graph.nodes.size === 0 || canonicalJson(base.config) === canonicalJson(proposed.config)) return [];

  const losses = [
    ...loweredRules(forces),
    ...hiddenNodes(forces),
    ...excusedCode(forces, 'exempt'),
    ...excusedCode(forces, 'ignore'),
    ...reportMode(forces),
  ];
  if (base.config.hub && base.config.hub !== proposed.config.hub) {
    const message = `The specs of ${quoted(base.config.hub)} would no longer govern this code.`;
    losses.push({ level: forces.ofDriftRules(), message, key: 'hub' });
  }
  const { path, keyLines } = proposed.configFile;
  return losses.map(({ key, ...loss }) => ({ ...loss, path, line: keyLines[key] ?? 1 }));
}
