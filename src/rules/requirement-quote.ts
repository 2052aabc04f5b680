// The requirement's side of a mismatch.
import { readText } from '../git/snapshot.js';
import type { Intent } from '../graph/intent.js';
import { quoted } from '../model/finding.js';

const FARTHEST_LINE = 200;
const LONGEST_QUOTE = 160;

/** The sentences of a requirement's text, in which list items and headings stand on one line. */
export const sentencesOf = (text: string): string[] => text.split(/(?<=[.!?]) (?=[\p{Lu}`*])|(?<=。)|\n| ?#{3,} | - /u);

/** The sentence, and the line of the spec that has `written`. A hub's files are not here, and then its first line must do. */
export async function requirementQuote(
  { snapshot }: Intent,
  requirement: { path: string; line: number },
  sentence: string,
  written: string,
): Promise<string> {
  const lines = (await readText(snapshot, requirement.path))?.split('\n') ?? [];
  const own = lines
    .slice(requirement.line - 1, requirement.line + FARTHEST_LINE)
    .map((line) => line.replace(/[*`]/g, ''));
  const plain = sentence.replace(/[*`]/g, '').trim();
  const at = plain.indexOf(written);
  const inContext = plain.slice(Math.max(0, at - 15), at + written.length);
  const offset = [inContext, written]
    .map((text) => own.findIndex((line) => line.includes(text)))
    .find((index) => index >= 0);
  const start = plain.length > LONGEST_QUOTE ? Math.max(0, at - 100) : 0;
  const place = `${requirement.path}:${requirement.line + (offset ?? 0)}`;
  return `${quoted(start > 0 ? `…${plain.slice(start)}` : plain)} (${quoted(place)})`;
}
