// What the specs say, whether in a requirement or in an open proposal's delta.
import { once, oncePer } from '../../model/collections.js';
import type { Delta, Node } from '../../model/graph.js';
import { isRetired } from '../../graph/governance.js';
import type { Graph } from '../../graph/graph.js';
import { mayStateNumber, quantitiesIn, type Quantity } from './quantities.js';
import { formsOf, signsOf, wordsOfProse } from './words.js';

export interface Statement {
  /** The requirement's id, which a delta shares with the requirement that it edits. */
  id: string;
  proposal?: string;
  /** The id that a delta gives the requirement, whose new text then stands under that id. */
  renamedTo?: string;
  text: string;
  path: string;
  line: number;
  quantities: () => Quantity[];
  /** Its words, with those of its title and its spec's title. */
  words: () => Set<string>;
}

function statement(
  source: Pick<Statement, 'id' | 'proposal' | 'renamedTo' | 'text' | 'path' | 'line'>,
  titles: string,
  isScenario = false,
): Statement {
  return {
    ...source,
    quantities: once(() => quantitiesIn(source.text, isScenario)),
    words: once(() => wordsOfProse(`${titles} ${source.text}`)),
  };
}

const ofDelta = (proposal: Node, { target, renamedTo, text, title, path, line }: Delta): Statement =>
  statement(
    { id: target, proposal: proposal.id, renamedTo, text, path, line },
    `${title} ${target.slice(target.indexOf(':'))}`,
  );

/** The statements of one graph, each made on first use. */
class Statements {
  private readonly byWord = new Map<string, Node[]>();
  private readonly numeric = once(() =>
    this.graph.ofType('requirement').filter(({ text }) => text && mayStateNumber(text)),
  );

  readonly of = oncePer((node: Node): Statement[] => {
    const document = this.graph.documentOf(node);
    const { id, type, text, title, path, line, kind } = node;
    if (type !== 'requirement' || !text || isRetired(node) || isRetired(document)) return [];
    return [statement({ id, text, path, line }, `${title} ${document.title}`, kind === 'scenario')];
  });

  readonly deltas = once(() =>
    this.graph
      .ofType('spec')
      .flatMap((spec) => (isRetired(spec) ? [] : (spec.deltas ?? []).map((delta) => ofDelta(spec, delta)))),
  );

  constructor(private readonly graph: Graph) {}

  within(documentIds: Iterable<string>): Statement[] {
    return [...documentIds].flatMap((id) => [
      ...this.graph.partsOf(id).flatMap(this.of),
      ...this.deltas().filter((delta) => delta.proposal === id || delta.id.startsWith(`${id}#`)),
    ]);
  }

  /** Those that may use one of some words. It is a cheap search that finds too much. */
  mentioning(words: string[]): Statement[] {
    const nodes = words.flatMap(formsOf).flatMap((word) => {
      if (!this.byWord.has(word)) {
        const start = new RegExp(
          signsOf(word)
            .map(({ source }) => source)
            .join('|'),
          'i',
        );
        this.byWord.set(
          word,
          this.numeric().filter(({ title, text }) => start.test(text!) || start.test(title)),
        );
      }
      return this.byWord.get(word)!;
    });
    return [...[...new Set(nodes)].flatMap(this.of), ...this.deltas()];
  }
}

export const statementsOf = oncePer((graph: Graph) => new Statements(graph));
