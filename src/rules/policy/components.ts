import { isRecord } from '../../parsing/yaml.js';
import { componentsAt, declaredDependencies, includesId, specsOf } from '../../graph/components.js';
import { settingsFor, type Gate } from '../../graph/gate-scope.js';
import { unique } from '../../model/collections.js';
import { canonicalJson } from '../../model/digest.js';
import { quoted, quotedList, strictest } from '../../model/finding.js';
import { anyGlob, globTest } from '../../model/globs.js';
import type { Node } from '../../model/graph.js';
import type { LevelsInForce, Loss } from './loss.js';

const lossAt = (node: Node, level: Loss['level'], message: string): Loss => ({
  level,
  message,
  path: node.path,
  line: node.line,
  node: node.id,
});

/** A file that a glob would match, to ask whether other globs cover the files yet to be written. */
const samplePath = (glob: string): string =>
  /[*?]/.test(glob)
    ? glob
        .replaceAll('**', 'any/any')
        .replace(/[*?]/g, 'x')
        .replace(/\{([^,}]*)[^}]*\}/g, '$1')
    : glob;

/** Code that moves along with its component's paths loses nothing. */
function narrowedPaths(forces: LevelsInForce, before: Node, after: Node | undefined): Loss[] {
  if (canonicalJson(before.codePaths) === canonicalJson(after?.codePaths)) return [];
  const { base, proposed } = forces.change;
  const [covered, covers] = [anyGlob(before.codePaths ?? []), anyGlob(after?.codePaths ?? [])];
  const stillThere = [...proposed.snapshot.files.keys()].filter((path) => covered(path) && path !== before.path);
  const lostFiles = stillThere.filter((path) => !covers(path));
  const lostGlobs = (before.codePaths ?? []).filter((glob) => {
    return glob.includes('*') && !glob.startsWith('!') && !covers(samplePath(glob)) && stillThere.some(globTest(glob));
  });
  const takenBack = (after?.codePaths ?? [])
    .filter((glob) => glob.startsWith('!'))
    .map((glob) => glob.slice(1))
    .filter((glob) => covered(samplePath(glob)));
  const lost = lostFiles.length > 0 ? lostFiles : [...lostGlobs, ...takenBack];
  if (lost.length === 0) return [];
  const driftLevel = specsOf(base.graph, before.id).length > 0 ? forces.ofDriftRules() : undefined;
  const level = strictest([forces.ofGatesOn(before), driftLevel]);
  return [lossAt(after ?? before, level, `${quoted(before.id)} no longer covers ${quotedList(lost, 2)}.`)];
}

function usesOwnAllowList(gate: Gate): boolean {
  return settingsFor(gate, 'dependency-check').some(
    (settings) => !(isRecord(settings) && settings.allowed_dependencies),
  );
}

/** Code answers to the allow-list of its innermost component, so a new inner one takes it from the outer one's. */
function carvedOut(forces: LevelsInForce, inner: Node): Loss[] {
  const { base, proposed } = forces.change;
  const earlier = base.graph.get(inner.id)?.codePaths ?? [];
  const newGlobs = (inner.codePaths ?? []).filter((glob) => !glob.startsWith('!') && !earlier.includes(glob));
  return newGlobs.flatMap((glob) => {
    const [outer] = componentsAt(base.graph, samplePath(glob));
    const [innermost, ...around] = componentsAt(proposed.graph, samplePath(glob));
    if (!outer || innermost?.id !== inner.id || !around.some(({ id }) => id === outer.id)) return [];
    const message = `${quoted(inner.id)} takes ${quoted(glob)} out from under the allow-list of ${quoted(outer.id)}.`;
    // The outer component's owners decide.
    return [{ ...lossAt(inner, forces.ofGatesOn(outer, usesOwnAllowList), message), node: outer.id }];
  });
}

function widenedDependencies(forces: LevelsInForce, before: Node, after: Node): Loss[] {
  const { base, proposed, policy } = forces.change;
  const allowedBefore = before.allowedDependencies ?? declaredDependencies(base.graph, before.id);
  const allowedAfter = after.allowedDependencies ?? declaredDependencies(proposed.graph, after.id);
  const allowedOnTarget = policy.graph.get(before.id)?.allowedDependencies;
  const gained = allowedAfter.filter((id) => !includesId(allowedBefore, id) && !includesId(allowedOnTarget, id));
  const gateLevel = forces.ofGatesOn(before, usesOwnAllowList);
  if (before.allowedDependencies && !after.allowedDependencies) {
    return [lossAt(after, gateLevel, `${quoted(after.id)} loses its list of allowed dependencies.`)];
  }
  if (gained.length === 0) return [];
  // Declaring a dependency is what `undeclared-dependency` asks for, so only a wider allow-list takes from it.
  const declared = declaredDependencies(proposed.graph, after.id);
  const level = forces.ofRule('undeclared-dependency');
  const allowsUndeclared = gained.some((id) => !includesId(declared, id));
  const ruleLevel = after.allowedDependencies && (allowsUndeclared || level === 'block') ? level : undefined;
  return [
    lossAt(after, strictest([gateLevel, ruleLevel]), `${quoted(after.id)} may now depend on ${quotedList(gained)}.`),
  ];
}

function movedContract(forces: LevelsInForce, before: Node, after: Node): Loss[] {
  const pointersOf = (node: Node): string[] => (node.attributes?.contract ?? []) as string[];
  const [was, is] = [pointersOf(before), pointersOf(after)];
  const leavesFolder = was.length === 0 && is.length > 0;
  const isMoved = leavesFolder || was.some((pointer) => !is.includes(pointer));
  const dropped = (before.contracts ?? []).filter((path) => !after.contracts?.includes(path));
  if (!isMoved || dropped.length === 0) return [];
  const message = `The contract of ${quoted(after.id)} is no longer ${quotedList(dropped)}.`;
  return [{ ...lossAt(after, forces.ofGatesOn(before), message), detail: is.join() }];
}

export function componentLosses(forces: LevelsInForce): Loss[] {
  const { base, proposed, diff } = forces.change;
  const relinked = diff.edgesAdded.flatMap((edge) => proposed.graph.from(edge.src, 'belongs_to').map(({ dst }) => dst));
  const ids = unique([
    ...diff.changed.map(({ before }) => before.id),
    ...diff.removed.map(({ id }) => id),
    ...relinked,
  ]);
  const ownLosses = ids.flatMap((id) => {
    const [before, after] = [base.graph.get(id), proposed.graph.get(id)];
    if (before?.type === 'interface' && after) return movedContract(forces, before, after);
    if (before?.type !== 'component' || after?.unreadable) return [];
    return [...narrowedPaths(forces, before, after), ...(after ? widenedDependencies(forces, before, after) : [])];
  });
  const components = [...diff.added, ...diff.changed.map(({ after }) => after)].filter(
    ({ type }) => type === 'component',
  );
  return [...ownLosses, ...components.flatMap((component) => carvedOut(forces, component))];
}
