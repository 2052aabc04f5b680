import { masker } from '../code/sensitive/mask.js';
import { frontMatterEnd } from '../parsing/markdown/front-matter.js';
import { decode } from '../git/decode.js';
import type { Repository } from '../git/repository.js';
import { isProposal, isSpec } from '../graph/components.js';
import { activeGates, coversNode } from '../graph/gate-scope.js';
import { isFinished } from '../graph/governance.js';
import type { Intent } from '../graph/intent.js';
import { coverageOf } from '../queries/coverage.js';
import { driftOf } from '../queries/drift.js';
import { textOf } from '../queries/export.js';
import { overviewOf } from '../queries/overview.js';
import { linksOf } from '../trace/links.js';
import { reachOf } from '../queries/reach.js';
import { traceNode } from '../queries/trace.js';
import { once, unique } from '../model/collections.js';
import { CannotJudge, UnreadableFile } from '../model/errors.js';
import type { EdgeType, Node } from '../model/graph.js';
import { WORK_TREE, type Reviewed } from '../review/review.js';
import type { Answers, FileData, MapData, Question, TraceData, Unavailable } from './data.js';
import { mapEdge, mapNode, reviewData } from './map.js';

const MOST_CHARACTERS_SHOWN = 200_000;
const TIES_TO_A_SPEC: EdgeType[] = ['belongs_to', 'provides', 'consumes', 'decided_by', 'gated_by'];

/** What the viewer shows: a review and its head, or one version and the reason why it has no review. */
export type ViewedState = { name: string; repository: Repository } & (Reviewed | (Unavailable & { intent: Intent }));

/** For `catch`: an expected refusal becomes something to show. */
export function asUnavailable(error: unknown): Unavailable {
  if (error instanceof CannotJudge) return { reason: error.message };
  throw error;
}

/** Answers the page's questions about one state of a repository. */
export class PageQueries {
  readonly intent: Intent;
  private readonly mask?: (text: string) => string;
  private readonly code = once(() => linksOf(this.intent, this.state.repository));
  private readonly drift = once(async () => {
    const drift = await driftOf(this.intent, await this.code(), this.state.repository).catch(asUnavailable);
    this.intent.cache.save();
    return drift;
  });

  constructor(
    readonly state: ViewedState,
    private readonly options: { allowsEdits: boolean },
  ) {
    this.intent = 'change' in state ? state.change.head : state.intent;
    if ('change' in state && state.change.secrets.size > 0) this.mask = masker(state.change.secrets);
  }

  get isWritable(): boolean {
    return this.options.allowsEdits && this.intent.snapshot.commit === undefined;
  }

  /** Every answer leaves through here, so that what the review masks is in none of them. */
  serialise(value: unknown): string {
    const { mask } = this;
    return JSON.stringify(value, mask && ((_, each: unknown) => (typeof each === 'string' ? mask(each) : each)));
  }

  /** Null when `key` names no node, or no file of one. */
  async answer(question: Question, key = ''): Promise<Answers[Question] | null> {
    const { state, intent } = this;
    if (question === 'map') return this.map();
    if (question === 'review')
      return 'change' in state ? reviewData(state.report, state.change) : { reason: state.reason };
    if (question === 'dashboard') return this.dashboard();
    if (question === 'overview') return this.overview();
    if (question === 'prose')
      return [...intent.graph.nodes.values()]
        .filter(({ sections }) => sections)
        .map((node): [string, string] => [node.id, textOf(node)]);
    if (question === 'file') return (await this.files([key])).get(key) ?? null;
    const node = intent.graph.get(key);
    if (!node) return null;
    return question === 'trace' ? this.trace(node) : (await reachOf(intent, await this.code(), { node })).impact;
  }

  /** Only the files of nodes are given out, and never code. */
  async files(paths: string[]): Promise<Map<string, FileData>> {
    const { graph, snapshot } = this.intent;
    const contents = await snapshot.read(paths.filter((path) => graph.inFile(path).length > 0));
    const files = new Map<string, FileData>();
    for (const [path, bytes] of contents) {
      if (bytes instanceof UnreadableFile) continue;
      const isMarkdown = /\.(?:md|mdx|markdown)$/i.test(path);
      const lines = decode(bytes).split('\n');
      const body = lines.slice(isMarkdown ? frontMatterEnd(lines) : 0).join('\n');
      // Masked before it is cut, or half of a secret could stay.
      const text = this.mask?.(body) ?? body;
      files.set(path, {
        text: text.slice(0, MOST_CHARACTERS_SHOWN),
        isMarkdown,
        isCut: text.length > MOST_CHARACTERS_SHOWN,
      });
    }
    return files;
  }

  private map(): MapData {
    const { graph, snapshot } = this.intent;
    return {
      name: this.state.name,
      revision: snapshot.commit?.slice(0, 7) ?? WORK_TREE,
      nodes: [...graph.nodes.values()].map((node) => ({
        ...mapNode(node),
        isHistory: (isProposal(node) && isFinished(graph, node)) || undefined,
      })),
      edges: graph.edges.map((edge) => mapEdge(graph, edge, this.isWritable)),
      problems: graph.diagnostics
        .filter(({ rule }) => rule === 'unreadable-file')
        .map(({ path, line, message, fix }) => ({ path, line, message, fix })),
    };
  }

  private async dashboard(): Promise<Answers['dashboard']> {
    return { coverage: await coverageOf(this.intent, await this.code()), drift: await this.drift() };
  }

  private async overview(): Promise<Answers['overview']> {
    const drift = await this.drift();
    const { specs, notes } = 'reason' in drift ? { specs: [], notes: [drift.reason] } : drift;
    return { ...overviewOf(this.intent, await this.code(), { specs }), note: notes[0] };
  }

  private async trace(node: Node): Promise<TraceData> {
    const { graph } = this.intent;
    const document = graph.documentOf(node);
    const specs = isSpec(document) ? [document] : unique(graph.sources(node.id, ...TIES_TO_A_SPEC).filter(isSpec));
    const interfaces =
      node.type === 'interface'
        ? [node]
        : unique([document, ...specs].flatMap(({ id }) => graph.targets(id, 'provides', 'consumes')));
    const gates = activeGates(graph).filter((gate) =>
      [document, ...specs, ...interfaces].some((each) => coversNode(gate, graph, each)),
    );
    const code = await this.code();
    const traced = node.type === 'component' || isSpec(document) ? [node] : [node, ...specs];
    const rows = traced
      .flatMap((each) => traceNode(this.intent, code, each).rows)
      .filter((row) => row.node.type === 'requirement' || row.code.length + row.tests.length + row.inferred.length > 0);
    const ids = (nodes: Node[]): string[] => nodes.map(({ id }) => id);
    return {
      specs: ids(specs),
      interfaces: ids(interfaces),
      gates: ids(gates),
      rows: rows.map(({ node: { id }, ...row }) => ({ id, ...row })),
    };
  }
}
