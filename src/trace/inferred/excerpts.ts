// An edit as terms: its own lines, and what stands around them.
import type { EditedFile } from '../../change/edited-code.js';
import type { Line } from '../../change/edited-lines.js';
import { isTestFile } from '../../code/file-roles.js';
import { withoutExtension } from '../../model/paths.js';
import type { Vocabulary } from './terms.js';
import { bagOf, type Bag } from './word-index.js';

export interface Excerpt {
  file: EditedFile;
  isTest: boolean;
  added: number[];
  removed: number[];
  /** The heads of the functions, classes and tests that hold the edit. */
  enclosing: number[];
  path: number[];
  /** All of these, and the lines next to the edit. */
  bag: Bag;
  /** Its part of the whole change. Together they make 1. */
  share: number;
}

const MOST_LINES = 600;
const MOST_LINES_WALKED = 1_000_000;
const LONGEST_LINE = 400;
const NEARBY = [-3, -2, -1, 1, 2, 3];
const SHARE_OF_A_TEST = 0.5;

/** By indentation, which works in every language. */
function enclosingLines(lines: string[], edited: number[]): string[] {
  const found = new Set<number>();
  // Kept for the edit before, so that a long function is not walked once for each of its lines.
  let last = { line: -1, indent: -1 };
  let steps = 0;
  for (const line of edited) {
    if (steps > MOST_LINES_WALKED) break;
    let indent = lines[line - 1]?.search(/\S/) ?? 0;
    for (let at = line - 2; at >= 0 && indent > 0 && !(at < last.line && indent >= last.indent); at--) {
      steps++;
      const own = lines[at]!.search(/\S/);
      if (own < 0 || own >= indent || ')]}'.includes(lines[at]![own]!)) continue;
      found.add(at);
      indent = own;
    }
    last = { line: line - 1, indent: lines[line - 1]?.search(/\S/) ?? 0 };
  }
  return [...found].map((at) => lines[at]!);
}

function excerptOf(file: EditedFile, vocabulary: Vocabulary): Excerpt {
  const termsOf = (texts: string[]): number[] =>
    vocabulary.termsOf(
      texts
        .slice(0, MOST_LINES)
        .map((text) => text.slice(0, LONGEST_LINE))
        .join('\n'),
    );
  const [newLines, oldLines] = [file.added.slice(0, MOST_LINES), file.removed.slice(0, MOST_LINES)];
  const numbers = (lines: Line[]): number[] => lines.map(({ line }) => line);
  const places = [...numbers(newLines), ...oldLines.map(({ lineNow }) => lineNow)];
  const nearby = new Set(places.flatMap((line) => NEARBY.map((offset) => line + offset)));
  for (const { line } of newLines) nearby.delete(line);

  const [added, removed] = [newLines, oldLines].map((lines) => termsOf(lines.map(({ text }) => text))) as [
    number[],
    number[],
  ];
  const enclosing = termsOf([
    ...enclosingLines(file.after, numbers(newLines)),
    ...enclosingLines(file.before, numbers(oldLines)),
  ]);
  const path = vocabulary.termsOf(withoutExtension(file.path));
  const bag = bagOf(added, removed, enclosing, path, termsOf([...nearby].map((line) => file.after[line - 1] ?? '')));
  const isTest = isTestFile(file.path);
  const share = Math.log1p(file.added.length + file.removed.length) * (isTest ? SHARE_OF_A_TEST : 1);
  return { file, isTest, added, removed, enclosing, path, bag, share };
}

export function excerptsOf(files: EditedFile[], vocabulary: Vocabulary): Excerpt[] {
  const excerpts = files.map((file) => excerptOf(file, vocabulary));
  const total = excerpts.reduce((sum, { share }) => sum + share, 0);
  return excerpts.map((excerpt) => ({ ...excerpt, share: excerpt.share / total }));
}

/** The edited line that has most of some terms. */
export function lineWith({ file }: Excerpt, terms: number[], vocabulary: Vocabulary): number {
  const lines = [...file.added, ...file.removed.map(({ text, lineNow }) => ({ text, line: lineNow }))];
  let best = { line: lines[0]!.line, score: 0 };
  for (const { text, line } of lines.slice(0, MOST_LINES)) {
    if (/^(?:import|from|use|using|#include)\b/.test(text)) continue;
    const own = vocabulary.termsOf(text.slice(0, LONGEST_LINE));
    const score = terms.reduce((sum, term, rank) => sum + (own.includes(term) ? 1 / (rank + 2) : 0), 0.01);
    if (score > best.score) best = { line, score };
  }
  return best.line;
}
