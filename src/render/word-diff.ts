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

/** Shortens the unchanged runs to a few words around each change. */
export function withLittleContext(runs: WordRun[]): WordRun[] {
  return runs.map((run, index) => {
    const words = run.kind === 'same' ? wordsOf(run.text) : [];
    const [start, end] = [index === 0 ? 0 : CONTEXT_WORDS, index === runs.length - 1 ? 0 : CONTEXT_WORDS];
    if (words.length <= start + end + CONTEXT_WORDS) return run;
    return { ...run, text: `${words.slice(0, start).join('')}… ${words.slice(words.length - end).join('')}`.trim() };
  });
}

/** The whole of both texts, as runs of words that stayed, came or went. */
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
  return parts.map(({ added, removed, value }) => ({
    kind: added ? 'added' : removed ? 'removed' : 'same',
    text: value.join('').trim(),
  }));
}
