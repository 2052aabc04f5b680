// The ids in a text, and where they stand.
import { Range, type Position } from 'vscode-languageserver';
import { traceFacts } from '../code/trace/index.js';
import type { Intent } from '../graph/intent.js';
import { resolveTags, type ResolvedTag } from '../trace/stated/resolve-tags.js';
import { mayHoldTags } from '../trace/stated/scan.js';
import type { Node } from '../model/graph.js';

const WORD = /[\p{L}\p{N}](?:[\p{L}\p{N}_:#~./-]*[\p{L}\p{N}])?/gu;

export const linesOf = (text: string): string[] => text.split(/\r\n|\r|\n/);

export async function tagsInText(intent: Intent, path: string, text: string): Promise<ResolvedTag[]> {
  if (!mayHoldTags(intent, path)) return [];
  return resolveTags(intent, path, (await traceFacts.parse(linesOf(text).join('\n'), path)).tags);
}

/** The first of some names on a line, which counts from 1. Without any of them, the whole line. */
export function rangeOn(lines: string[], line: number, ...names: string[]): Range {
  const text = lines[line - 1] ?? '';
  const found = names
    .map((name) => ({ name, start: text.toLowerCase().indexOf(name.toLowerCase()) }))
    .find(({ start }) => start >= 0);
  const [start, end] = found
    ? [found.start, found.start + found.name.length]
    : [text.length - text.trimStart().length, text.length];
  return Range.create(line - 1, start, line - 1, end);
}

/** The node that the word at a position names. */
export async function nodeNamedAt(
  intent: Intent,
  path: string,
  text: string,
  { line, character }: Position,
): Promise<Node | undefined> {
  const words = [...(linesOf(text)[line] ?? '').matchAll(WORD)];
  const word = words.find(({ 0: { length }, index }) => index <= character && character <= index + length)?.[0];
  if (!word) return undefined;
  const { graph } = intent;
  const tags = await tagsInText(intent, path, text);
  const tagged = tags.find((tag) => tag.line === line + 1 && word.toLowerCase().includes(tag.id.toLowerCase()))?.node;
  const [inFile] = graph.inFile(path);
  const sibling = inFile && graph.partsOf(graph.documentOf(inFile).id).find(({ label }) => label === word);
  return graph.get(word) ?? tagged ?? sibling;
}

/** The innermost node that is defined at a line, which counts from 1. */
export function nodeDefinedAt({ graph }: Intent, path: string, line: number): Node | undefined {
  const nodes = graph.inFile(path);
  const part = nodes.findLast(
    (node) => node.parent && node.path === path && node.line <= line && line <= (node.endLine ?? node.line),
  );
  return part ?? nodes.find((node) => !node.parent);
}
