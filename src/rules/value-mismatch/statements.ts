// What the specs say, whether in a requirement or in an open proposal's delta.
import { addTo, once, oncePer, unique } from '../../model/collections.js';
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
  lowerText: () => string;
}

function statement(
  source: Pick<Statement, 'id' | 'proposal' | 'renamedTo' | 'text' | 'path' | 'line'>,
  titles: string,
  isScenario = false,
): Statement {
  return {
    ...source,
    quantities: once(() => quantitiesIn(source.text, isScenario)),
    lowerText: once(() => `${titles} ${source.text}`.toLowerCase()),
    words: once(() => wordsOfProse(`${titles} ${source.text}`)),
  };
}

const ofDelta = (proposal: Node, { target, renamedTo, text, title, path, line }: Delta): Statement =>
  statement(
    { id: target, proposal: proposal.id, renamedTo, text, path, line },
    `${title} ${target.slice(target.indexOf(':'))}`,
  );

const WORDS_WORTH_AN_INDEX = 150;

/** The statements of one graph, each made on first use. */
class Statements {
  private readonly searched = new Map<string, Statement[]>();
  private readonly byWord = once(() => {
    const index = new Map<string, Statement[]>();
    for (const each of this.numeric()) for (const word of each.words()) addTo(index, word, each);
    return index;
  });
  private readonly numeric = once((): Statement[] => [
    ...this.graph
      .ofType('requirement')
      .filter(({ text }) => text && mayStateNumber(text))
      .flatMap(this.of),
    ...this.deltas(),
  ]);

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

  /** Those that use one of some words, and the deltas. */
  mentioning(words: string[]): Statement[] {
    const forms = words.flatMap(formsOf);
    const saying = unique(forms.flatMap((form) => this.maybeSaying(form))).filter((each) =>
      forms.some((form) => each.words().has(form)),
    );
    return unique([...saying, ...this.deltas()]);
  }

  /** Those that use all of some words, and perhaps a few more. */
  mentioningAll(words: string[]): Statement[] {
    const [fewest = [], ...others] = words
      .map((word) => formsOf(word).flatMap((form) => this.maybeSaying(form)))
      .sort((a, b) => a.length - b.length);
    return unique(fewest).filter((each) => others.every((other) => other.includes(each)));
  }

  /** A few words are found sooner by searching the texts, and many by indexing them. */
  private maybeSaying(word: string): Statement[] {
    if (this.searched.size >= WORDS_WORTH_AN_INDEX) return this.byWord().get(word) ?? [];
    if (!this.searched.has(word)) {
      const signs = signsOf(word);
      this.searched.set(
        word,
        this.numeric().filter(({ lowerText }) => signs.some((sign) => sign.test(lowerText()))),
      );
    }
    return this.searched.get(word)!;
  }
}

export const statementsOf = oncePer((graph: Graph) => new Statements(graph));
