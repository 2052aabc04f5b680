import { diffArrays } from 'diff';

export interface WordRun {
  kind: 'same' | 'added' | 'removed';
  text: string;
}

const CONTEXT_WORDS = 8;
// Past this many edits the texts have little in common, and finding the rest takes long.
const MOST_EDITS = 400;

/** Words with the space after them. Where a script has no spaces, each character counts as a word. */
const wordsOf = (text: string): string[] =>
  text.match(/[\u3000-\u30ff\u3400-\u9fff]\s*|[^\s\u3000-\u30ff\u3400-\u9fff]+\s*/g) ?? [];

function withLittleContext(words: string[], isFirst: boolean, isLast: boolean): string {
  const [start, end] = [isFirst ? 0 : CONTEXT_WORDS, isLast ? 0 : CONTEXT_WORDS];
  if (words.length <= start + end + CONTEXT_WORDS) return words.join('');
  return `${words.slice(0, start).join('')}… ${words.slice(words.length - end).join('')}`;
}

/** The words that changed, with a few unchanged ones around them. */
export function wordDiff(before: string, after: string): WordRun[] {
  const comparator = (a: string, b: string): boolean => a.trimEnd() === b.trimEnd();
  const parts = diffArrays(wordsOf(before), wordsOf(after), { comparator, maxEditLength: MOST_EDITS });
  if (!parts) {
    const runs: WordRun[] = [
      { kind: 'removed', text: before },
      { kind: 'added', text: after },
    ];
    return runs.filter(({ text }) => text !== '');
  }
  return parts.map(({ added, removed, value }, index) => {
    if (added || removed) return { kind: added ? 'added' : 'removed', text: value.join('').trim() };
    return { kind: 'same', text: withLittleContext(value, index === 0, index === parts.length - 1).trim() };
  });
}
