// The standing drift of a tree: where history shows that a spec and its code have moved apart.
import { codeDigest } from '../code/code-digest.js';
import type { Marker } from '../code/trace/scaffolding.js';
import type { Parser } from '../parsing/parser.js';
import { MOST_COMMITS, readHistory, type Commit } from '../git/history.js';
import type { Repository } from '../git/repository.js';
import { addTo, unique } from '../model/collections.js';
import { digest } from '../model/digest.js';
import { CannotJudge } from '../model/errors.js';
import type { Problem } from '../model/finding.js';
import type { Node } from '../model/graph.js';
import { isSpec } from '../graph/components.js';
import { isRetired } from '../graph/governance.js';
import { filesOf } from '../graph/graph.js';
import type { Intent } from '../graph/intent.js';
import { brokenTags } from '../trace/stated/broken-tags.js';
import type { Links } from '../trace/links.js';
import { scanTree, tagsIn } from '../trace/stated/scan.js';
import { codeOfSpecs } from '../trace/spec-code.js';

export interface SpecDrift {
  spec: string;
  path: string;
  /** The side that has changed since the other last did. */
  ahead: 'code' | 'spec';
  /** The last commit of the side that stayed behind. */
  since: { commit: string; date: string };
  commits: number;
  files: string[];
  /** The day of each file's last change. */
  last_changed: Record<string, string>;
  /** Its code is known by inferred links alone. */
  inferred?: true;
}

export interface Drift {
  specs: SpecDrift[];
  tags: Pick<Problem, 'path' | 'line' | 'message' | 'fix'>[];
  markers: (Marker & { path: string })[];
  notes: string[];
}

/** Ticked boxes, a new status and re-wrapped lines ask nothing of the code. */
const specDigest: Parser<string> = {
  name: 'spec-digest',
  parse: (text) =>
    digest(
      text
        .replace(/\[[xX]\]/g, '[ ]')
        .replace(/^[\s*"-]{0,8}status\b.*$/gim, '')
        .replace(/\s+/g, ' ')
        .trim(),
    ),
};

class Timeline {
  /** For each file, the positions of the commits that changed it. 0 is the newest. */
  private readonly positions = new Map<string, number[]>();

  constructor(
    private readonly intent: Intent,
    private readonly repository: Repository,
    readonly commits: Commit[],
  ) {
    for (const [position, { files }] of commits.entries())
      for (const path of files.keys()) addTo(this.positions, path, position);
  }

  lastChange(paths: string[]): number {
    return paths.reduce((last, path) => Math.min(last, this.positions.get(path)?.[0] ?? Infinity), Infinity);
  }

  changesAfter(position: number, path: string): number[] {
    return (this.positions.get(path) ?? []).filter((each) => each < position);
  }

  /** The files that mean something else now than they did at a commit. */
  async changedSince(position: number, paths: string[], meaning: Parser<string>): Promise<string[]> {
    const touched = paths.filter((path) => this.changesAfter(position, path).length > 0);
    const earlierId = (path: string): string =>
      this.commits[this.changesAfter(position, path).at(-1)!]!.files.get(path)!;
    const earlier = new Map(touched.filter(earlierId).map((path) => [path, earlierId(path)]));
    const { cache, snapshot } = this.intent;
    const before = (await cache.parse(this.repository.versions(earlier), earlier.keys(), meaning)).values;
    const after = (await cache.parse(snapshot, earlier.keys(), meaning)).values;
    return touched.filter((path) => !before.has(path) || before.get(path) !== after.get(path));
  }
}

async function driftOfSpec(timeline: Timeline, spec: Node, code: string[]): Promise<SpecDrift[]> {
  const documents = filesOf(spec);
  const [specChange, codeChange] = [timeline.lastChange(documents), timeline.lastChange(code)];
  const ahead = codeChange < specChange ? 'code' : 'spec';
  const position = Math.max(specChange, codeChange);
  const since = timeline.commits[position];
  if (!since || specChange === codeChange) return [];
  // A spec that was first written after its code describes that code, or is yet to be built.
  const isNew = (path: string): boolean =>
    timeline.changesAfter(position, path).some((each) => !timeline.commits[each]!.files.get(path));
  if (ahead === 'spec' && isNew(spec.path)) return [];
  const files = await (ahead === 'code'
    ? timeline.changedSince(position, code, codeDigest)
    : timeline.changedSince(position, documents, specDigest));
  if (files.length === 0) return [];
  const commits = unique(files.flatMap((path) => timeline.changesAfter(position, path))).length;
  const dates = Object.fromEntries(files.map((path) => [path, timeline.commits[timeline.lastChange([path])]!.date]));
  return [
    {
      spec: spec.id,
      path: spec.path,
      ahead,
      since: { commit: since.id, date: since.date },
      commits,
      files,
      last_changed: dates,
    },
  ];
}

export async function driftOf(intent: Intent, trace: Links, repository: Repository): Promise<Drift> {
  if (repository.kind === 'folder')
    throw new CannotJudge(`${repository.dir} is not the top of a git repository, and drift is read from its history.`);
  const commits = await readHistory(repository, { revision: intent.snapshot.commit });
  const timeline = new Timeline(intent, repository, commits);
  const live = [...intent.graph.nodes.values()].filter((node) => isSpec(node) && !isRetired(node));
  const specs: SpecDrift[] = [];
  for (const [spec, { paths, inferred }] of codeOfSpecs(intent, trace, live))
    for (const drift of await driftOfSpec(timeline, spec, paths)) specs.push({ ...drift, inferred });

  const facts = await scanTree(intent);
  const isShallow = repository.isShallow;
  return {
    specs: specs.sort((a, b) => b.commits - a.commits),
    tags: brokenTags(intent, tagsIn(intent, facts)).map(({ path, line, message, fix }) => ({
      path,
      line,
      message,
      fix,
    })),
    markers: [...facts].flatMap(([path, { markers = [] }]) => markers.map((marker) => ({ ...marker, path }))),
    notes: [
      ...(isShallow ? ['This clone is shallow, so older drift is not seen. Run `git fetch --unshallow`.'] : []),
      ...(commits.length === MOST_COMMITS ? [`Only the last ${MOST_COMMITS} commits were read.`] : []),
    ],
  };
}
