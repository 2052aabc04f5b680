import type { Report } from '../../model/report.js';
import { codeSpan, plainText, shortened } from '../escape.js';
import { withLittleContext, type WordRun } from '../word-diff.js';

export interface CommentOptions {
  /** A link to a line, at a commit. Without it, places are plain text. */
  fileUrl?: (path: string, line: number, commit: string) => string;
  /** In UTF-8. Detail is left out until the comment fits. */
  maxBytes?: number;
}

/** What every section of the comment needs. */
export interface Layout extends CommentOptions {
  commits: Pick<Report, 'head' | 'merge_base'>;
  /** How many entries a list may show. It shrinks until the comment fits. */
  mostItems: number;
  /** False where there is no pull request to comment on. */
  offersWaivers?: boolean;
}

const FOLDED_FROM = 6;
const LONGEST_RUN = 400;

export function linked(layout: Layout, label: string, place: { path: string; line: number }, isGone = false): string {
  // A spec hub's files are named `owner/name:path`, and are not in this repository.
  if (/^[\w.-]+\/[\w.-]+:/.test(place.path)) return label;
  const url = layout.fileUrl?.(place.path, place.line, isGone ? layout.commits.merge_base : layout.commits.head);
  return url ? `[${label}](${url})` : label;
}

export function placeLink(layout: Layout, place: { path: string; line: number }, isGone = false): string {
  return linked(layout, codeSpan(`${shortened(place.path, 200)}:${place.line}`), place, isGone);
}

/** The first entries of a list, and a line that says how many are left out. */
export function capped<T>({ mostItems }: Layout, items: T[], render: (item: T) => string, indent = ''): string[] {
  const rest = items.length - mostItems;
  return [...items.slice(0, mostItems).map(render), ...(rest > 0 ? [`${indent}- … and ${rest} more`] : [])];
}

export const folded = (summary: string, body: string, isOpen = false): string =>
  `<details${isOpen ? ' open' : ''}><summary>${summary}</summary>\n\n${body}\n\n</details>`;

/** A titled list, folded when it is long. Nothing, when it is empty. */
export function section(title: string, lines: string[], count = lines.length): string {
  if (count === 0) return '';
  return count >= FOLDED_FROM
    ? folded(`<b>${title}</b> (${count})`, lines.join('\n'))
    : `#### ${title}\n\n${lines.join('\n')}`;
}

export function markedWords(runs: WordRun[]): string {
  const tags = { added: 'ins', removed: 'del' };
  return withLittleContext(runs)
    .map(({ kind, text }) => {
      const words = plainText(shortened(text, LONGEST_RUN));
      return kind === 'same' ? words : `<${tags[kind]}>${words}</${tags[kind]}>`;
    })
    .join(' ');
}

const CHARACTERS_A_LINE = 110;

/** About how many lines of a screen some Markdown takes, with its folds as they first show. */
export function heightOf(markdown: string): number {
  const lines = markdown
    .replace(/<details>(<summary>.*)[^]*?<\/details>/g, '$1')
    .replace(/\]\([^)]*\)|<\/?(?!br)\w+>/g, '')
    .split('\n');
  const heightOfLine = (line: string): number => {
    if (!line.startsWith('| ')) return line.length > 2 ? Math.ceil(line.length / CHARACTERS_A_LINE) : 0.4;
    const wrapped = (cell: string): number =>
      cell.split('<br>').reduce((sum, part) => sum + Math.ceil((part.length * 3) / CHARACTERS_A_LINE), 0);
    return line.startsWith('| ---') ? 0 : 0.5 + Math.max(...line.split(' | ').map(wrapped));
  };
  return lines.reduce((sum, line) => sum + heightOfLine(line), 0);
}
