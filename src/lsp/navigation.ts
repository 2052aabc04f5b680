import { Location, MarkupKind, Range, type CodeLens, type Hover } from 'vscode-languageserver';
import { isSourceFile } from '../code/languages.js';
import { percent } from '../model/words.js';
import { textOf } from '../queries/export.js';
import { uniqueBy } from '../model/collections.js';
import type { Node } from '../model/graph.js';
import { codeSpan, oneLine, prose, shortened } from '../render/escape.js';
import type { Workspace } from './workspace.js';

const HOVER_CHARACTERS = 600;
const MOST_LENSES = 3;

export const locationOf = (workspace: Workspace, { path, line }: { path: string; line: number }): Location =>
  Location.create(workspace.uriOf(path), Range.create(line - 1, 0, line - 1, 0));

export function hoverOf(node: Node): Hover {
  const text = textOf(node);
  const parts = [
    `${codeSpan(node.id)} · ${[node.type, node.status].filter(Boolean).join(', ')}`,
    text.startsWith(node.title) ? '' : `**${prose(node.title)}**`,
    prose(shortened(text, HOVER_CHARACTERS)),
  ];
  return { contents: { kind: MarkupKind.Markdown, value: parts.filter(Boolean).join('\n\n') } };
}

/** The links in other documents, and the code and tests that are tied to the node or to its parts. */
export async function referencesTo(workspace: Workspace, node: Node, withDeclaration: boolean): Promise<Location[]> {
  const { graph } = await workspace.intent();
  const { toNode, inferred } = await workspace.codeTrace();
  const places = [node, ...graph.partsOf(node.id)].flatMap(({ id }) => [
    ...graph.to(id).filter(({ implied }) => !implied),
    ...graph.from(id).filter(({ path }) => path !== node.path),
    ...(toNode.get(id) ?? []).map(({ src, path, line }) => ({ path: src, line: path === src ? line : 1 })),
    ...(inferred.toNode.get(id) ?? []).map(({ path }) => ({ path, line: 1 })),
  ]);
  const distinct = uniqueBy([...(withDeclaration ? [node] : []), ...places], ({ path, line }) => `${path}:${line}`);
  return distinct.map((place) => locationOf(workspace, place));
}

/** The requirements that a file of code seems to serve, to stand above its first line. */
export async function guessLenses(workspace: Workspace, path: string): Promise<CodeLens[]> {
  if (!isSourceFile(path)) return [];
  const { graph } = await workspace.intent();
  const links = (await workspace.codeTrace()).inferred.fromFile.get(path) ?? [];
  return links.slice(0, MOST_LENSES).flatMap(({ node: id, confidence, reason }) => {
    const node = graph.get(id);
    const title = node && `Probably serves: ${shortened(oneLine(node.title), 60)} (${percent(confidence)}; ${reason})`;
    return title ? [{ range: Range.create(0, 0, 0, 0), command: { title, command: '' } }] : [];
  });
}
