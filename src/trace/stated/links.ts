// Every link from code to intent, with the evidence for it.
import { traitsOf } from '../../formats/index.js';
import type { Declaration } from '../../code/declarations.js';
import { isDocFile, isTestFile } from '../../code/file-roles.js';
import { citationsInList } from '../../code/trace/tags.js';
import { readHistory, type Commit } from '../../git/history.js';
import type { Repository } from '../../git/repository.js';
import { groupBy, uniqueBy } from '../../model/collections.js';
import type { Edge, Node } from '../../model/graph.js';
import { fileMeant } from '../../graph/governance.js';
import type { Intent } from '../../graph/intent.js';
import { requirementsNaming } from './named-files.js';
import { requirementsOf } from './requirements.js';
import { resolveTags, type ResolvedTag } from './resolve-tags.js';
import { isOwnFile, scanTree, tagsIn } from './scan.js';
import { allTestFiles, BY_SCENARIO, statedTests } from './tests.js';

/** An edge whose `src` is a file. Its `path` and `line` say where the link is written. */
export interface CodeLink extends Edge {
  /** The part of the file that it is about, where that is less than all of it. */
  declaration?: Declaration;
}

/** The code of one tree, traced. The questions of this folder take it beside the `Intent`. */
export interface CodeTrace {
  links: CodeLink[];
  /** By the node's id. */
  toNode: Map<string, CodeLink[]>;
  fromFile: Map<string, CodeLink[]>;
}

const TRAILER = '^(Refs|Task|Implements|Spec|Traceability):';
// A commit that touches more is a sweep, and says little about any one file.
const MOST_FILES_OF_A_COMMIT = 50;
const CONFIDENCE = { lock: 1, task: 0.8, plan: 0.6, trailer: 0.6, throughTask: 0.8 };

const typeFor = (path: string): Edge['type'] => (isTestFile(path) ? 'verifies' : 'implements');

const isCode = ({ graph, snapshot }: Intent, path: string): boolean =>
  snapshot.files.has(path) && !isDocFile(path) && graph.inFile(path).length === 0;

function linkOfTag({ node, form, id, path, line, confidence, declaration, verifies }: ResolvedTag): CodeLink[] {
  if (!node) return [];
  const type = form === 'see' ? 'relates_to' : verifies ? 'verifies' : 'implements';
  const evidence = `${form === 'see' ? 'mention' : form} ${id}`;
  return [{ type, src: path, dst: node.id, confidence, evidence, path, line, declaration }];
}

function linksOfNamedFiles(intent: Intent, node: Node): CodeLink[] {
  if (node.type === 'component' || !node.codePaths) return [];
  // The lock of an NLS module records the file that was generated from it.
  const source = traitsOf(node).lockedCodePaths ? 'lock' : node.parent ? 'task' : 'plan';
  const evidence = source === 'lock' ? 'lock file' : `named by ${node.label ?? node.id}`;
  const { id: dst, path, line } = node;
  return node.codePaths
    .flatMap((written) => fileMeant(intent, node, written) ?? [])
    .filter((src) => isCode(intent, src))
    .map((src) => ({ type: typeFor(src), src, dst, confidence: CONFIDENCE[source], evidence, path, line }));
}

function linksOfQuotedFiles(intent: Intent): CodeLink[] {
  return [...requirementsNaming(intent)].flatMap(([src, nodes]) =>
    (isCode(intent, src) ? nodes : []).map(({ id: dst, label, path, line }): CodeLink => {
      return {
        type: typeFor(src),
        src,
        dst,
        confidence: CONFIDENCE.task,
        evidence: `named by ${label ?? dst}`,
        path,
        line,
      };
    }),
  );
}

async function linksOfScenarios(intent: Intent): Promise<CodeLink[]> {
  const requirements = requirementsOf(intent.graph);
  if (requirements.every(({ scenarioNames }) => scenarioNames.length === 0)) return [];
  const named = statedTests(intent, requirements, await allTestFiles(intent)).filter(
    ({ scenario, path }) => scenario && isOwnFile(intent)(path),
  );
  return named.map(({ id: dst, path, test: { line, endLine }, scenario }) => ({
    type: 'verifies',
    src: path,
    dst,
    confidence: BY_SCENARIO,
    evidence: `named for the scenario ${scenario}`,
    path,
    line,
    declaration: { line, endLine },
  }));
}

function linksOfTrailers(intent: Intent, { id, message, files }: Commit): CodeLink[] {
  if (files.size > MOST_FILES_OF_A_COMMIT) return [];
  const tags = [...message.matchAll(new RegExp(`${TRAILER}(.{1,1000})`, 'gim'))]
    .flatMap(([, , list]) => citationsInList(list!, 'reference'))
    .map((citation) => ({ ...citation, line: 1 }));
  const evidence = `trailer of commit ${id.slice(0, 7)}`;
  return [...files.keys()]
    .filter((path) => isCode(intent, path))
    .flatMap((path) => resolveTags(intent, path, tags).flatMap(linkOfTag))
    .map((link) => ({ ...link, type: typeFor(link.src), confidence: CONFIDENCE.trailer, evidence }));
}

/** The code of a task also serves the requirements of that task. */
function throughTask({ graph }: Intent, link: CodeLink): CodeLink[] {
  const task = graph.get(link.dst);
  if (task?.type !== 'task') return [];
  const confidence = Number((link.confidence * CONFIDENCE.throughTask).toFixed(2));
  const evidence = `through ${task.label ?? task.id}`;
  return graph.targets(task.id, 'implements').map(({ id }) => ({ ...link, dst: id, confidence, evidence }));
}

/** Reads all the code, through the cache. With a repository, commit trailers count as well. */
export async function traceCode(intent: Intent, repository?: Repository): Promise<CodeTrace> {
  const nodes = [...intent.graph.nodes.values()];
  if (nodes.length === 0) return { links: [], toNode: new Map(), fromFile: new Map() };
  const [facts, commits] = await Promise.all([
    scanTree(intent),
    repository ? readHistory(repository, { revision: intent.snapshot.commit, grep: TRAILER }) : [],
  ]);
  const direct = [
    ...tagsIn(intent, facts).flatMap(linkOfTag),
    ...nodes.flatMap((node) => linksOfNamedFiles(intent, node)),
    ...linksOfQuotedFiles(intent),
    ...(await linksOfScenarios(intent)),
    ...commits.flatMap((commit) => linksOfTrailers(intent, commit)),
  ];
  const links = uniqueBy(
    [...direct, ...direct.flatMap((link) => throughTask(intent, link))].sort((a, b) => b.confidence - a.confidence),
    ({ type, src, dst, declaration }) => `${type} ${src} ${dst} ${declaration?.line}`,
  );
  return { links, toNode: groupBy(links, ({ dst }) => dst), fromFile: groupBy(links, ({ src }) => src) };
}

/** One edge for each file and node, the strongest. */
export const codeEdges = ({ links }: CodeTrace): Edge[] =>
  uniqueBy(links, ({ type, src, dst }) => `${type} ${src} ${dst}`).map(({ declaration: _, ...edge }) => edge);
