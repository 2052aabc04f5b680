import { groupBy } from '../../model/collections.js';
import type { Node } from '../../model/graph.js';
import { shortName } from '../change-tree.js';
import { inertTitle } from '../escape.js';
import { phraseOf } from './phrase.js';

const TITLE_LENGTH = 88;
const LENGTH_THAT_TELLS_TWINS_APART = 110;
// A longer name would push the words out of a list of issues. The parent and the body still have it.
const LONGEST_SPEC_NAME = 24;
const LONGEST_LABEL = 10;

const withoutMarks = (title: string): string =>
  title
    .replaceAll('**', '')
    .replace(/^(?:(?:\[\w{1,6}\]|\(P\)) )+/, '')
    .replace(/\[([^[\]]{1,200})\]\([^()\s]{1,500}\)/g, '$1');

const named = (names: string[], phrase: string): string =>
  inertTitle(names.length > 0 ? `${names.join(' ')}: ${phrase}` : phrase);

const upTo = (length: number, name: string): string[] => (name.length <= length ? [name] : []);

/** Its title, or its name in words where it has none. */
export function specTitle(spec: Node): string {
  const words = spec.title === shortName(spec) && /^[a-z\d]+(?:[-_][a-z\d]+)+$/.test(spec.title);
  return words ? spec.title.replace(/[-_]/g, ' ').replace(/^./, (first) => first.toUpperCase()) : spec.title;
}

export function parentTitle(spec: Node): string {
  const lettersOf = (text: string): string => text.toLowerCase().replace(/[^\p{L}\p{N}]/gu, '');
  const repeatsName = lettersOf(spec.title).includes(lettersOf(shortName(spec)));
  const names = repeatsName ? [] : upTo(LONGEST_SPEC_NAME, shortName(spec));
  return named(names, phraseOf(withoutMarks(specTitle(spec)), TITLE_LENGTH - names.join().length));
}

/** A position is left out, since it moves when the list is edited. `all` are the spec's tasks, done or not. */
export function childTitles(spec: Node, all: Node[]): (node: Node) => string {
  const specName = upTo(LONGEST_SPEC_NAME, shortName(spec));
  const phraseFor = ({ title }: Node, length = TITLE_LENGTH - specName.join().length): string =>
    phraseOf(withoutMarks(title), length);
  const alike = groupBy(all, (node) => phraseFor(node));
  return (node) => {
    const phrase = phraseFor(node);
    const hasTwin = (alike.get(phrase)?.length ?? 0) > 1;
    const label = node.positional ? [] : upTo(LONGEST_LABEL, shortName(node));
    const names = [...specName, ...label];
    return named(names, hasTwin ? phraseFor(node, LENGTH_THAT_TELLS_TWINS_APART) : phrase);
  };
}
