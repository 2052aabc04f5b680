// The edits that the editor can ask for. None writes a file: the editor applies them, and can undo them.
import { CreateFile, Position, Range, TextDocumentEdit, TextEdit, type WorkspaceEdit } from 'vscode-languageserver';
import { formatAll } from '../authoring/fmt.js';
import type { NewFile } from '../authoring/write.js';
import { Outline } from '../parsing/markdown/outline.js';
import { linesOf } from './mentions.js';
import type { Workspace } from './workspace.js';

const endOf = (lines: string[]): Position => Position.create(lines.length - 1, lines.at(-1)!.length);

export function creation(workspace: Workspace, { path, content }: NewFile): WorkspaceEdit {
  const uri = workspace.uriOf(path);
  const filling = TextDocumentEdit.create({ uri, version: null }, [TextEdit.insert(Position.create(0, 0), content)]);
  return { documentChanges: [CreateFile.create(uri), filling] };
}

function insertion(text: string, position: Position, added: string): TextEdit {
  return TextEdit.insert(position, text.includes('\r\n') ? added.replaceAll('\n', '\r\n') : added);
}

export function sectionAppended(text: string, name: string, body = ''): TextEdit {
  const gap = /\n$/.test(text) ? '\n' : '\n\n';
  return insertion(text, endOf(linesOf(text)), `${gap}## ${name}\n\n${body}`);
}

/** Adds a line to the Links section, and the section too where it is missing. */
export function linkAdded(text: string, label: string, id: string): TextEdit {
  const lines = linesOf(text);
  const outline = new Outline(lines.join('\n'));
  const section = outline.section('Links');
  const item = `- ${label}: [[${id}]]`;
  if (!section) return sectionAppended(text, 'Links', `${item}\n`);
  const last = outline.lastWritten(section);
  return insertion(
    text,
    Position.create(last - 1, lines[last - 1]!.length),
    `${last === section.line ? '\n' : ''}\n${item}`,
  );
}

export async function formatting(workspace: Workspace, path: string, text: string): Promise<TextEdit[]> {
  const formatted = (await formatAll(await workspace.intent(), { only: path })).files.get(path)?.toString();
  return formatted === undefined
    ? []
    : [TextEdit.replace(Range.create(Position.create(0, 0), endOf(linesOf(text))), formatted)];
}
