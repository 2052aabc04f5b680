import { CODEOWNERS_PATHS } from '../config/codeowners.js';
import { traitsOf } from '../formats/index.js';
import { memorySnapshot } from '../git/snapshot.js';
import { diffGraphs } from '../change/diff.js';
import { filesOf } from '../graph/graph.js';
import type { Intent } from '../graph/intent.js';
import { workInCode } from '../issues/built.js';
import { specEvents } from '../issues/events.js';
import { findSpec } from '../issues/find.js';
import { planIssues } from '../issues/plan.js';
import { CannotJudge } from '../model/errors.js';
import { isApproved, isPart, type Node } from '../model/graph.js';
import type { IssuePlan } from '../model/issue-plan.js';
import { urlPath } from '../render/escape.js';
import { brokenConfig, loadIntent } from '../review/load.js';
import { linkTo, openMirror } from './mirror.js';
import type { Host, MirrorSetup } from './tasks.js';

async function intentAt(commit: string | undefined, setup: MirrorSetup, host: Host): Promise<Intent> {
  const snapshot = commit ? await (await openMirror({ dir: setup.dir }, host)).snapshot(commit) : memorySnapshot({});
  return loadIntent(snapshot, { cacheDir: setup.cacheDir, defaultConfig: setup.defaultConfig });
}

/** The files that set the rules, each with its content's id. */
function policyOf({ graph, snapshot, configFile }: Intent): string {
  const nodes = [...graph.ofType('gate'), ...graph.ofType('component'), ...graph.ofType('interface')];
  const paths = [configFile.path, ...CODEOWNERS_PATHS, ...nodes.map(({ path }) => path)];
  return JSON.stringify(paths.map((path) => [path, snapshot.files.get(path)]));
}

function documentsOf({ graph }: Intent): string {
  return JSON.stringify(
    [...graph.nodes.values()].filter((node) => !isPart(node)).map(({ id, status }) => [id, status]),
  );
}

export interface BranchChange {
  approved: string[];
  /** Specs that are new, or whose text or ticks differ. */
  changed: string[];
  /** Specs that have a new id. */
  moved: string[];
  policyChanged: boolean;
  /** A document came, went or changed its status. */
  documentsChanged: boolean;
}

/** Without `before`, everything is new. */
export async function branchChange(
  commits: { before: string | undefined; after: string },
  setup: MirrorSetup,
  host: Host,
): Promise<BranchChange> {
  const before = await intentAt(commits.before, setup, host);
  const after = await intentAt(commits.after, setup, host);
  const { approved, changed, moved } = specEvents(before, after);
  // A new config can bring old specs into view, and a move can change an id. Nobody wrote or approved anything then.
  const oldBlobs = new Set(before.snapshot.files.values());
  const isWritten = (id: string) => {
    const spec = after.graph.get(id);
    const isNewText = (path: string) => !oldBlobs.has(after.snapshot.files.get(path) ?? '');
    return spec !== undefined && (before.graph.get(id) !== undefined || filesOf(spec).some(isNewText));
  };
  return {
    approved: approved.filter(isWritten),
    changed: changed.filter(isWritten),
    moved,
    policyChanged: policyOf(before) !== policyOf(after),
    documentsChanged: documentsOf(before) !== documentsOf(after),
  };
}

/** A spec as its issues know it: by an id, and by a permanent link to its file at some commit. */
interface KnownSpec {
  spec: string;
  link: string;
  commit: string;
}

/** Which of the candidates is gone at `commit`, and has become `spec`. */
export async function movedFrom(
  { commit, spec, candidates }: { commit: string; spec: string; candidates: KnownSpec[] },
  setup: MirrorSetup,
  host: Host,
): Promise<string | undefined> {
  const { graph } = await intentAt(commit, setup, host);
  for (const known of candidates.filter((each) => !graph.get(each.spec))) {
    const { graph: then } = await intentAt(known.commit, setup, host);
    const earlier = then.get(spec) ?? diffGraphs(then, graph).former.get(spec);
    // By path, because the link of a closed parent may be older than its id.
    if (earlier && known.link.endsWith(`/${known.commit}/${urlPath(earlier.path)}`)) return known.spec;
  }
  return undefined;
}

export interface Planned {
  /** The spec's id, or the name that was asked for when there is no such spec. */
  spec: string;
  found: boolean;
  approved: boolean;
  /** False for a spec that is withdrawn, or back under review. Its issues stay as they are. */
  inForce: boolean;
  plan?: IssuePlan;
  /** Why there is no plan. */
  problem?: string;
}

function isInForce(spec: Node): boolean {
  if (spec.status === undefined || isApproved(spec)) return true;
  // Other formats' templates say "Draft" for ever, and are approved by a label or a comment.
  return !traitsOf(spec).requiresApproval && ['draft', 'proposed'].includes(spec.status);
}

export async function plans(
  { commit, specs }: { commit: string; specs: string[] },
  setup: MirrorSetup,
  host: Host,
): Promise<{ enabled: boolean; planned: Planned[] }> {
  const intent = await intentAt(commit, setup, host);
  const fileUrl = (path: string, line: number, endLine: number) => linkTo(setup.webUrl, commit, path, line, endLine);
  const plannedFor = async (name: string): Promise<Planned> => {
    const result: Planned = { spec: name, found: false, approved: false, inForce: false };
    try {
      const spec = findSpec(intent, name);
      Object.assign(result, { spec: spec.id, found: true, approved: isApproved(spec), inForce: isInForce(spec) });
      if (intent.configFile.failure) throw brokenConfig(intent.configFile);
      const inCode = await workInCode(intent, spec);
      return {
        ...result,
        plan: planIssues(intent, spec.id, { fileUrl: setup.webUrl ? fileUrl : undefined, ...inCode }),
      };
    } catch (error) {
      if (!(error instanceof CannotJudge)) throw error;
      return { ...result, problem: error.message };
    }
  };
  const planned: Planned[] = [];
  for (const name of specs) planned.push(await plannedFor(name));
  return { enabled: intent.config.issues.enabled, planned };
}
