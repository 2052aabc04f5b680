// Starts the language server, and turns three commands into requests to it.
import { commands, Uri, window, workspace, type ExtensionContext, type TextEditor } from 'vscode';
import { LanguageClient, TransportKind, type WorkspaceEdit } from 'vscode-languageclient/node';

const PREVIEW_SCHEME = 'intent-impact';

let client: LanguageClient;
let preview = { number: 0, markdown: '' };

async function pickNode(type: 'component' | 'interface'): Promise<string | undefined> {
  const nodes = await client.sendRequest<{ id: string; title: string }[]>('intent/nodes', { type });
  if (nodes.length === 0) throw new Error(`This repository has no ${type} yet. \`intent bootstrap\` drafts them.`);
  const items = nodes.map(({ id, title }) => ({ label: id, description: title }));
  return (await window.showQuickPick(items, { placeHolder: `Which ${type}?`, matchOnDescription: true }))?.label;
}

async function apply(edit: WorkspaceEdit): Promise<void> {
  await workspace.applyEdit(await client.protocol2CodeConverter.asWorkspaceEdit(edit));
}

function activeEditor(): TextEditor {
  if (!window.activeTextEditor) throw new Error('Open a file first.');
  return window.activeTextEditor;
}

async function newSpec(): Promise<void> {
  const component = await pickNode('component');
  const title = component && (await window.showInputBox({ prompt: 'The title of the spec' }));
  if (!title) return;
  const { uri, edit } = await client.sendRequest<{ uri: string; edit: WorkspaceEdit }>('intent/newSpec', {
    component,
    title,
  });
  await apply(edit);
  await window.showTextDocument(Uri.parse(uri));
}

async function linkInterface(): Promise<void> {
  const uri = activeEditor().document.uri.toString();
  const id = await pickNode('interface');
  const label = id && (await window.showQuickPick(['Provides', 'Consumes']));
  if (label) await apply(await client.sendRequest<WorkspaceEdit>('intent/linkInterface', { uri, id, label }));
}

async function previewImpact(): Promise<void> {
  const { document, selection } = activeEditor();
  const markdown = await client.sendRequest<string>('intent/impact', {
    uri: document.uri.toString(),
    line: selection.active.line,
  });
  // A new address each time, because the editor keeps the content of an old one.
  preview = { number: preview.number + 1, markdown };
  await commands.executeCommand(
    'markdown.showPreviewToSide',
    Uri.parse(`${PREVIEW_SCHEME}:Impact.md?${preview.number}`),
  );
}

export async function activate(context: ExtensionContext): Promise<void> {
  const server = {
    module: context.asAbsolutePath('out/server/intent.cjs'),
    args: ['lsp'],
    transport: TransportKind.stdio,
  };
  client = new LanguageClient('intent', 'Intent Gate', server, { documentSelector: [{ scheme: 'file' }] });
  context.subscriptions.push(
    workspace.registerTextDocumentContentProvider(PREVIEW_SCHEME, {
      provideTextDocumentContent: () => preview.markdown,
    }),
    ...Object.entries({ newSpec, linkInterface, previewImpact }).map(([name, run]) =>
      commands.registerCommand(`intent.${name}`, () =>
        run().catch((error: Error) => window.showErrorMessage(error.message)),
      ),
    ),
  );
  if (workspace.workspaceFolders) await client.start();
}

export const deactivate = (): Promise<void> => client.stop();
