import { codeDigest } from '../code/code-digest.js';
import { isManifest, needsNoSpec } from '../code/file-roles.js';
import { manifestWithoutVersions } from '../code/manifest-versions.js';
import { isSourceFile } from '../code/languages.js';
import { plainlyChangesCode } from '../code/plain-edit.js';
import { OpenedFiles } from '../git/opened-files.js';
import type { Parser } from '../parsing/parser.js';
import type { FileChange } from '../git/changes.js';
import type { Repository } from '../git/repository.js';
import { oncePer, unique, uniqueBy } from '../model/collections.js';
import { excusedBy } from '../model/globs.js';
import type { Node } from '../model/graph.js';
import type { PullRequestFacts } from '../model/pull-request.js';
import { citingText, isCitedIn } from '../graph/citations.js';
import { componentsAt } from '../graph/components.js';
import type { GraphDiff } from './diff.js';
import type { Intent } from '../graph/intent.js';
import { componentsAround, type OwnedFile } from '../graph/owners.js';

export interface Comparison {
  /** The merge base. */
  base: Intent;
  head: Intent;
  /** The rules that judge: config, gates, owners and allowed dependencies. */
  policy: Intent;
  /** The tip of the target branch. It is `policy` too, unless that comes from a trunk. */
  target: Intent;
  /** The head as its own config reads it, which is how it will be read once merged. */
  proposed: Intent;
  files: FileChange[];
  diff: GraphDiff;
}

export type Compared = Pick<Comparison, 'base' | 'head' | 'files' | 'diff'>;

/** The documents that lie in another file than before, whether or not they keep their ids. */
export const documentMoves = oncePer(({ base, head, files, diff }: Compared): { before: Node; after: Node }[] => {
  const written = files.flatMap(({ path }) => head.graph.inFile(path));
  return unique(written.filter(({ parent }) => !parent)).flatMap((after) => {
    const before = diff.former.get(after.id) ?? base.graph.get(after.id);
    return before && before.path !== after.path ? [{ before, after }] : [];
  });
});

/** Who has approved what. Only where reviews are known. */
export interface Approvals {
  /** The owners, never the author, whose approval holds for the intent as it is now. */
  approversOf(subject: OwnedFile): Promise<string[]>;
  /** Who could approve, for a message. */
  ownersOf(subject: OwnedFile): Promise<string>;
}

/** All that rules and gates know of a pull request. */
export class ChangeSet implements Comparison {
  readonly base: Intent;
  readonly head: Intent;
  readonly policy: Intent;
  readonly target: Intent;
  readonly proposed: Intent;
  readonly files: FileChange[];
  readonly diff: GraphDiff;
  /** Head, policy and base, each once. */
  readonly sides: Intent[];
  /** Read changed files through these. */
  readonly opened: Record<'base' | 'head', OpenedFiles>;
  /** Lines for the report about what was not checked. */
  readonly notes = new Set<string>();
  /** Matched secrets. They are taken out of the report wherever they appear. */
  readonly secrets = new Set<string>();
  approvals?: Approvals;
  /** For the rules that read commits. For a work tree, `head` is the commit that it is on. */
  history?: { repository: Repository; head: string; target: string; mergeBase: string };

  private readonly citing: string;
  private readonly touchedIds: Set<string>;

  constructor(
    comparison: Comparison,
    readonly pullRequest: PullRequestFacts,
    readonly commitMessages: string[],
  ) {
    ({ base: this.base, head: this.head, policy: this.policy, target: this.target } = comparison);
    ({ proposed: this.proposed, files: this.files, diff: this.diff } = comparison);
    this.sides = unique([this.head, this.policy, this.base]);
    this.opened = { base: new OpenedFiles(this.base.snapshot), head: new OpenedFiles(this.head.snapshot) };
    this.citing = citingText(pullRequest, commitMessages);
    const { added, removed, changed, ticked } = this.diff;
    const touched = [...added, ...removed, ...changed.map(({ after }) => after), ...ticked];
    this.touchedIds = new Set(touched.map((node) => node.parent ?? node.id));
  }

  /** The pull request names the spec, changes it or ticks one of its boxes. */
  citesOrChanges(spec: Node): boolean {
    return this.touchedIds.has(spec.id) || isCitedIn(this.citing, spec);
  }

  /** Component paths are the union of all sides. The innermost component of the policy comes first. */
  componentsAt(path: string): Node[] {
    const sides = unique([this.policy, ...this.sides]);
    return uniqueBy(
      sides.flatMap(({ graph }) => componentsAt(graph, path)),
      (component) => component.id,
    );
  }

  /** The id that a node of the head had before its file moved. */
  idAtBase(id: string): string {
    return this.diff.former.get(id)?.id ?? id;
  }

  /** What the target branch says of a node or file wins, so that a pull request cannot choose its own approvers. */
  subject(path: string, id?: string): OwnedFile {
    const nodeId = id && this.idAtBase(id);
    const sides = unique([this.policy, this.base, this.head]);
    const knowing = sides.find(({ graph }) => nodeId !== undefined && graph.get(nodeId));
    const components = knowing ? componentsAround(knowing, path, nodeId) : this.componentsAt(path).slice(0, 1);
    return { path: knowing?.graph.get(nodeId!)?.path ?? path, components };
  }

  isIntentFile(path: string): boolean {
    return (
      path.startsWith('.intent/') ||
      (!isSourceFile(path) && this.sides.some(({ graph }) => graph.inFile(path).length > 0))
    );
  }

  /** The changed files that a spec could govern: no intent files, and nothing exempt or ignored. */
  codeFiles(): FileChange[] {
    const isExcused = excusedBy(this.policy.config);
    return this.files.filter(({ path }) => !needsNoSpec(path) && !isExcused(path) && !this.isIntentFile(path));
  }

  /** Drops edits to comments, white space and version numbers. It parses, so narrow the files first. */
  async withChangedCode(files: FileChange[] = this.codeFiles()): Promise<FileChange[]> {
    const modified = files.filter((file) => file.status === 'modified').map((file) => file.path);
    const unchanged = new Set([
      ...(await this.parsingAlike(modified.filter(isManifest), manifestWithoutVersions)),
      ...(await this.parsingAlike(await this.inDoubt(modified), codeDigest)),
    ]);
    return files.filter(({ path }) => !unchanged.has(path));
  }

  private async inDoubt(paths: string[]): Promise<string[]> {
    const sources = paths.filter(isSourceFile);
    const [before, after] = await Promise.all([this.opened.base.open(sources), this.opened.head.open(sources)]);
    return paths.filter((path) => {
      const [was, is] = [before.get(path)?.text(), after.get(path)?.text()];
      return was === undefined || is === undefined || !plainlyChangesCode(was, is, path);
    });
  }

  private async parsingAlike(paths: string[], parser: Parser<string>): Promise<string[]> {
    const [before, after] = await Promise.all(
      [this.base, this.head].map(async ({ cache, snapshot }) => (await cache.parse(snapshot, paths, parser)).values),
    );
    return paths.filter((path) => before!.has(path) && before!.get(path) === after!.get(path));
  }
}
