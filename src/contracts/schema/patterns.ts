import { RE2JS } from 're2js';

// Patterns come from the pull request, so they run only on an engine that takes linear time.

const LONGEST_PATTERN = 1000;
const MOST_COMPILED = 500;
const compiled = new Map<string, RE2JS | undefined>();

function compile(pattern: string): RE2JS | undefined {
  try {
    return pattern.length > LONGEST_PATTERN ? undefined : RE2JS.compile(RE2JS.translateRegExp(pattern));
  } catch {
    return undefined;
  }
}

/** Undefined for a pattern that needs backtracking, such as a look-ahead. */
export function matches(pattern: string, text: string): boolean | undefined {
  if (!compiled.has(pattern)) {
    if (compiled.size >= MOST_COMPILED) compiled.clear();
    compiled.set(pattern, compile(pattern));
  }
  return compiled.get(pattern)?.matcher(text).find();
}

export const matchesEverything = (pattern: string): boolean => /^(\^?\.\*|\.\*\$|\^?(\[\\s\\S\]\*\$?)?)$/.test(pattern);

const SAMPLE_CHARACTERS = 'azAZ09_-. /:@é'.split('');
const ATOM = /(\[(?:\\.|[^\]\\])*\]|\\.|\(\?:|[^])(?:([*+?])|\{(\d+)(,\d*)?\})?\??/g;
const LONG_RUN = 40;

/** A guess at a text that the pattern matches, built from `favourite` wherever that fits. */
function sampleOf(pattern: string, favourite: string, long: boolean): string {
  let sample = '';
  for (const [, atom = '', repeat, least, most] of pattern.matchAll(ATOM)) {
    if (['^', '$', '(', '(?:', ')'].includes(atom)) continue;
    const isClass = atom.length > 1 || atom === '.';
    const char = isClass
      ? ([favourite, ...SAMPLE_CHARACTERS].find((each) => matches(atom, each)) ?? atom.at(-1)!)
      : atom;
    const fewest = Number(least ?? (repeat === '*' || repeat === '?' ? 0 : 1));
    const isOpen = repeat === '*' || repeat === '+' || most === ',';
    const longest = isOpen ? fewest + LONG_RUN : Number(most?.slice(1) ?? least ?? 1);
    sample += char.repeat(Math.min(long ? longest : fewest, 300));
  }
  return sample;
}

/** Texts that all of the patterns match. One that another pattern rejects proves that pattern to be narrower. */
export function samplesOf(patterns: string[]): string[] {
  const usable = patterns.filter((pattern) => matches(pattern, '') !== undefined);
  const branches = usable.flatMap((pattern) => pattern.split('|').slice(0, 8));
  const guesses = branches.flatMap((branch) =>
    SAMPLE_CHARACTERS.flatMap((char) => [sampleOf(branch, char, false), sampleOf(branch, char, true)]),
  );
  return [...new Set(guesses)].filter((guess) => patterns.every((pattern) => matches(pattern, guess)));
}
