import { CodeAction, CodeActionKind, TextEdit, type Diagnostic, type WorkspaceEdit } from 'vscode-languageserver';
import * as z from 'zod';
import { newComponent, newDocument, newInterface } from '../authoring/new-node.js';
import { DOCUMENT_KINDS, type DocumentKind } from '../authoring/templates.js';
import type { NewFile } from '../authoring/write.js';
import { typeOfId } from '../formats/native/ids.js';
import { componentsAt, componentsOf } from '../graph/components.js';
import type { Intent } from '../graph/intent.js';
import { likelyId } from '../rules/dangling-link.js';
import { creation, sectionAppended } from './edits.js';
import { linesOf, nodeDefinedAt } from './mentions.js';
import type { Workspace } from './workspace.js';

/** What we put on a diagnostic, as the editor hands it back. */
const diagnosticData = z.object({ subject: z.string() });

const SAFE_ID = /^[a-z]+(?:-[a-z\d]+)+$/i;

/** A new document goes to the component of the file that names it. */
async function fileFor(intent: Intent, id: string, from: string): Promise<NewFile | undefined> {
  const type = SAFE_ID.test(id) ? typeOfId(id) : undefined;
  if (type === 'component') return newComponent(intent, id);
  if (type === 'interface') return newInterface(intent, id, id);
  const linking = nodeDefinedAt(intent, from, 1);
  const [component] = linking ? componentsOf(intent.graph, linking) : componentsAt(intent.graph, from);
  if (!type || !component || !Object.hasOwn(DOCUMENT_KINDS, type)) return undefined;
  return newDocument(intent, type as DocumentKind, component.id, 'Untitled', id);
}

export async function quickFixes(
  workspace: Workspace,
  path: string,
  text: string,
  diagnostic: Diagnostic,
): Promise<CodeAction[]> {
  const intent = await workspace.intent();
  const lines = linesOf(text);
  const fix = (title: string, edit: WorkspaceEdit): CodeAction => ({
    ...CodeAction.create(title, edit, CodeActionKind.QuickFix),
    diagnostics: [diagnostic],
  });
  const inThisFile = (edit: TextEdit): WorkspaceEdit => ({ changes: { [workspace.uriOf(path)]: [edit] } });

  if (diagnostic.code === 'missing-section') {
    const name = diagnosticData.safeParse(diagnostic.data).data?.subject;
    return name ? [fix(`Add the section ${name}`, inThisFile(sectionAppended(text, name)))] : [];
  }
  if (diagnostic.code !== 'dangling-link' && diagnostic.code !== 'dangling-trace') return [];

  const { start, end } = diagnostic.range;
  const written = lines[start.line]?.slice(start.character, end.character) ?? '';
  if (!/^\S+$/.test(written) || intent.graph.get(written)) return [];
  const guess = likelyId(intent.graph, written);
  const file = await fileFor(intent, written, path);
  return [
    ...(guess ? [fix(`Change to ${guess}`, inThisFile(TextEdit.replace(diagnostic.range, guess)))] : []),
    ...(file ? [fix(`Create ${written}`, creation(workspace, file))] : []),
  ];
}
