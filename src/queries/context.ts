// What someone must know before they change a file or take up a task.
import { isSourceFile } from '../code/languages.js';
import { headingKey } from '../parsing/markdown/outline.js';
import { unique, uniqueBy } from '../model/collections.js';
import type { Node } from '../model/graph.js';
import { componentsAt, componentsOf, declaredDependencies, isSpec, specsOf } from '../graph/components.js';
import { findNodeOrExplain } from '../graph/find.js';
import { activeGates, checkNames, coversFile, coversNode } from '../graph/gate-scope.js';
import { fileMeant, governingSpecs, isRetired, nodesNaming } from '../graph/governance.js';
import type { Intent } from '../graph/intent.js';
import { filesUnder, looksLikePath, nearestPaths } from '../graph/places.js';
import type { Repository } from '../git/repository.js';
import type { InferredLink } from '../trace/inferred/tree-links.js';
import { linksOf } from '../trace/links.js';
import { requirementsNaming } from '../trace/stated/named-files.js';
import { scanFiles, tagsIn } from '../trace/stated/scan.js';

export interface ContextEntry {
  kind: 'task' | 'dependencies' | 'gate' | 'requirement' | 'spec' | 'decision';
  id: string;
  text: string;
  path: string;
  line: number;
  /** Set where the link to it is a guess. */
  inferred?: { confidence: number; reason: string };
}

export interface Context {
  subject: string;
  /** Set when the subject is a path that does not exist. */
  missing?: { nearest: string[] };
  /** The most binding first. */
  entries: ContextEntry[];
  /** How many entries did not fit the budget. */
  left_out: number;
}

export const DEFAULT_BUDGET = 8000;
const MOST_GUESSES = 5;
const LONGEST_ENTRY = 1200;
// What a renderer puts around an entry.
const OVERHEAD = 30;

interface Scope {
  subject: string;
  node?: Node;
  paths: string[];
  missing?: Context['missing'];
}

/** A path need not exist yet: people ask before they write the file. */
function scopeOf(intent: Intent, name: string): Scope {
  const { graph, snapshot } = intent;
  const path = name.replaceAll('\\', '/').replace(/^\.\/|(?<=.):\d+(?::\d+)?$/g, '');
  if (!graph.get(name) && graph.inFile(path).length === 0) {
    if (snapshot.files.has(path)) return { subject: path, paths: [path] };
    const inside = filesUnder(intent, path);
    const isFolderOfSpec = inside.some((file) => graph.inFile(file).length > 0) && !inside.some(isSourceFile);
    if (inside.length > 0 && !isFolderOfSpec) return { subject: path, paths: inside };
    const isNewFile = (looksLikePath(path) && /\.[a-z]\w*$/i.test(path)) || componentsAt(graph, path).length > 0;
    if (inside.length === 0 && isNewFile)
      return { subject: path, paths: [path], missing: { nearest: nearestPaths(intent, path) } };
  }
  const node = graph.inFile(path)[0] ?? findNodeOrExplain(intent, name, path);
  const named = node.type === 'component' ? [] : (node.codePaths ?? []);
  return { subject: node.id, node, paths: named.map((written) => fileMeant(intent, node, written) ?? written) };
}

function sectionText(node: Node, ...keys: string[]): string {
  const found = keys
    .map((key) => node.sections?.find(({ name, text }) => text && headingKey(name) === key))
    .find(Boolean);
  return found ? ` ${found.text}` : '';
}

const wholeText = ({ title, text = '' }: Node): string => (text.includes(title) ? text : `${title}. ${text}`.trim());

async function guessesFor(intent: Intent, paths: string[], repository?: Repository): Promise<InferredLink[]> {
  const { fromFile } = (await linksOf(intent, repository)).inferred;
  const all = paths.flatMap((path) => fromFile.get(path) ?? []).sort((a, b) => b.confidence - a.confidence);
  return uniqueBy(all, ({ node }) => node).slice(0, MOST_GUESSES);
}

async function entriesOf(intent: Intent, { node, paths }: Scope, repository?: Repository): Promise<ContextEntry[]> {
  const { graph } = intent;
  const entry = (kind: ContextEntry['kind'], { id, path, line }: Node, text: string): ContextEntry => ({
    kind,
    id,
    text,
    path,
    line,
  });
  const tagged = tagsIn(intent, await scanFiles(intent, paths)).flatMap((tag) => tag.node ?? []);
  const quoting = [...requirementsNaming(intent, paths).values()].flat();
  const guesses = node ? [] : await guessesFor(intent, paths, repository);
  const direct = [
    ...(node ? [node] : []),
    ...tagged,
    ...quoting,
    ...paths.flatMap((path) => nodesNaming(intent, path)),
  ];
  const components = unique([
    ...paths.flatMap((path) => componentsAt(graph, path)),
    ...(node ? componentsOf(graph, node) : []),
  ]);
  const ofComponent = node?.type === 'component' ? specsOf(graph, node.id) : [];
  const specs = unique([
    ...direct.map((each) => graph.documentOf(each)),
    ...ofComponent,
    ...paths.flatMap((path) => governingSpecs(intent, path)),
  ]).filter((each) => isSpec(each) && (each === node || !isRetired(each)));

  const isRequirement = (each: Node): boolean => each.type === 'requirement';
  const closest = unique([...direct, ...direct.flatMap(({ id }) => graph.targets(id, 'implements'))]).filter(
    isRequirement,
  );
  const others = specs
    .flatMap(({ id }) => graph.partsOf(id))
    .filter(
      (each) => isRequirement(each) && !closest.includes(each) && !guesses.some((guess) => guess.node === each.id),
    );
  const decisions = unique([
    ...(node?.type === 'adr' ? [node] : []),
    ...[...specs, ...components].flatMap(({ id }) => graph.targets(id, 'decided_by')),
  ]);
  const gates = activeGates(graph).filter(
    (gate) =>
      paths.some((path) => coversFile(gate, intent, path)) ||
      [...components, ...(node ? [node] : [])].some((each) => coversNode(gate, graph, each)),
  );

  return [
    ...direct
      .filter((each) => each.type === 'task' && (each === node || !each.done))
      .map((task) => entry('task', task, wholeText(task))),
    ...components.map((component) => {
      const allowed = component.allowedDependencies ?? declaredDependencies(graph, component.id);
      return entry(
        'dependencies',
        component,
        allowed.length > 0 ? `May import only from ${allowed.join(', ')}.` : 'May import from no other component.',
      );
    }),
    ...gates.map((gate) =>
      entry(
        'gate',
        gate,
        `${gate.gate.level === 'block' ? 'Blocks' : 'Warns'} (${checkNames(gate).join(', ')}): ${gate.title}`,
      ),
    ),
    ...closest.map((each) => entry('requirement', each, wholeText(each))),
    ...guesses.map(({ node: id, confidence, reason }) => {
      const guessed = graph.get(id)!;
      const kind = guessed.type === 'adr' ? 'decision' : (guessed.type as ContextEntry['kind']);
      return { ...entry(kind, guessed, wholeText(guessed)), inferred: { confidence, reason } };
    }),
    ...specs.map((spec) =>
      entry(
        'spec',
        spec,
        `${spec.title}${spec.status ? ` (${spec.status})` : ''}.${sectionText(spec, 'design', 'purpose', 'why', 'intent')}`,
      ),
    ),
    ...decisions
      .filter((each) => each === node || !isRetired(each))
      .map((each) => entry('decision', each, `${each.title}.${sectionText(each, 'decision', 'decisionoutcome')}`)),
    ...others.map((each) => entry('requirement', each, wholeText(each))),
  ];
}

/** The requirements, decisions, gates and allowed dependencies of a file or a node, within `budget` characters. */
export async function contextOf(
  intent: Intent,
  name: string,
  { budget = DEFAULT_BUDGET, repository }: { budget?: number; repository?: Repository } = {},
): Promise<Context> {
  const scope = scopeOf(intent, name);
  const all = await entriesOf(intent, scope, repository);
  const entries: ContextEntry[] = [];
  let left = budget - scope.subject.length - 4 * OVERHEAD;
  for (const entry of all) {
    const text = entry.text.length > LONGEST_ENTRY ? `${entry.text.slice(0, LONGEST_ENTRY)}…` : entry.text;
    left -=
      text.length +
      entry.id.length +
      entry.path.length +
      OVERHEAD +
      (entry.inferred ? entry.inferred.reason.length + OVERHEAD : 0);
    if (left < 0) break;
    entries.push({ ...entry, text });
  }
  return { subject: scope.subject, missing: scope.missing, entries, left_out: all.length - entries.length };
}
