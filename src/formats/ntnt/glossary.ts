// Whether the words of a scenario lead, through the glossary, to something that NTNT can run.
const BUILT_IN =
  /^(?:status|body|header|content-type|response|redirects to|json path|result|is|does not|starts with|ends with|uses only|length is|code|no syntax|no lint|exit code|stdout|stderr|checking code quality)\b/i;
const ACTION = /^(?:GET|POST|PUT|PATCH|DELETE|HEAD)\b|^\/|^(?:call|source|check|property):|^invariant\.|^component\./;
const DEEPEST = 50;
// Each line is tried against each term, so a larger glossary is not checked.
export const MOST_TERMS = 500;

export interface Term {
  /** The words around its `{slots}`, in lower case. */
  pieces: string[];
  meaning: string;
}

export const termOf = (words: string, meaning: string): Term => ({
  pieces: words.toLowerCase().split(/"?\{[^{}]*\}"?|\$\w+/),
  meaning,
});

function fits(text: string, { pieces }: Term): boolean {
  if (pieces.length === 1) return text === pieces[0];
  if (!text.startsWith(pieces[0]!) || !text.endsWith(pieces.at(-1)!)) return false;
  let position = 0;
  return pieces.every((piece) => (position = text.indexOf(piece, position)) >= 0);
}

export function resolver(terms: Term[]): (words: string) => boolean {
  const longestFirst = terms.toSorted(
    (a, b) =>
      Number(a.pieces.length > 1) - Number(b.pieces.length > 1) || b.pieces.join('').length - a.pieces.join('').length,
  );
  const known = new Map<Term, boolean>();
  const resolves = (words: string, depth: number): boolean => {
    if (BUILT_IN.test(words) || ACTION.test(words)) return true;
    const term = longestFirst.find((each) => fits(words.toLowerCase(), each));
    if (!term || depth > DEEPEST) return false;
    if (!known.has(term)) {
      // A term that is met again before it is settled is in a cycle.
      known.set(term, false);
      const parts = term.meaning
        .replace(/"[^"]*"/g, '"text"')
        .split(',')
        .map((part) => part.trim());
      known.set(term, parts[0]!.startsWith('call:') || parts.every((part) => resolves(part, depth + 1)));
    }
    return known.get(term)!;
  };
  return (words) => resolves(words, 0);
}
