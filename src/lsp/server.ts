import { fileURLToPath } from 'node:url';
import { TextDocument } from 'vscode-languageserver-textdocument';
import {
  createConnection,
  DidChangeWatchedFilesNotification,
  LSPErrorCodes,
  ResponseError,
  TextDocuments,
  TextDocumentSyncKind,
  type Connection,
  type ServerCapabilities,
  type TextDocumentIdentifier,
} from 'vscode-languageserver/node';
import { messageOf } from '../model/errors.js';
import { VERSION } from '../model/version.js';
import { completionsAt } from './completion.js';
import { formatting } from './edits.js';
import { nodeDefinedAt, nodeNamedAt } from './mentions.js';
import { guessLenses, hoverOf, locationOf, referencesTo } from './navigation.js';
import { diagnosticsPublisher } from './publisher.js';
import { quickFixes } from './quick-fixes.js';
import { REQUESTS } from './requests.js';
import { Workspace } from './workspace.js';

const CAPABILITIES: ServerCapabilities = {
  textDocumentSync: { openClose: true, change: TextDocumentSyncKind.Incremental, save: true },
  completionProvider: { triggerCharacters: ['[', ' '] },
  hoverProvider: true,
  codeLensProvider: {},
  definitionProvider: true,
  referencesProvider: true,
  codeActionProvider: true,
  documentFormattingProvider: true,
};

function followChanges(connection: Connection, documents: TextDocuments<TextDocument>, workspace: Workspace): void {
  const diagnosticsAreDue = diagnosticsPublisher(connection, workspace);
  const edit = (uri: string, text?: string): void => {
    const path = workspace.pathOf(uri);
    if (path !== undefined) workspace.edit(path, text);
    diagnosticsAreDue();
  };
  const reread = (): void => {
    workspace.diskChanged();
    diagnosticsAreDue();
  };
  documents.onDidChangeContent(({ document }) => edit(document.uri, document.getText()));
  documents.onDidClose(({ document }) => edit(document.uri));
  documents.onDidSave(reread);
  connection.onDidChangeWatchedFiles(({ changes }) => {
    if (changes.some(({ uri }) => !/\/(?:\.git|node_modules)\//.test(uri))) reread();
  });
  diagnosticsAreDue();
}

function answerRequests(connection: Connection, documents: TextDocuments<TextDocument>, workspace: Workspace): void {
  /** Answers with null for a document that is not open, or not in the repository. */
  function onDocument<Params extends { textDocument: TextDocumentIdentifier }, Result>(
    answer: (params: Params, path: string, text: string) => Promise<Result>,
  ) {
    return async (params: Params): Promise<Result | null> => {
      const [path, text] = [
        workspace.pathOf(params.textDocument.uri),
        documents.get(params.textDocument.uri)?.getText(),
      ];
      return path === undefined || text === undefined ? null : answer(params, path, text);
    };
  }

  connection.onCompletion(
    onDocument(async ({ position }, _, text) =>
      completionsAt((workspace.latest ?? (await workspace.intent())).graph, text, position),
    ),
  );
  connection.onHover(
    onDocument(async ({ position }, path, text) => {
      const node = await nodeNamedAt(await workspace.intent(), path, text, position);
      return node && hoverOf(node);
    }),
  );
  connection.onDefinition(
    onDocument(async ({ position }, path, text) => {
      const node = await nodeNamedAt(await workspace.intent(), path, text, position);
      return node && locationOf(workspace, node);
    }),
  );
  connection.onReferences(
    onDocument(async ({ position, context }, path, text) => {
      const intent = await workspace.intent();
      const node = (await nodeNamedAt(intent, path, text, position)) ?? nodeDefinedAt(intent, path, position.line + 1);
      return node && referencesTo(workspace, node, context.includeDeclaration);
    }),
  );
  connection.onCodeLens(onDocument((_, path) => guessLenses(workspace, path)));
  connection.onCodeAction(
    onDocument(async ({ context }, path, text) => {
      const ours = context.diagnostics.filter(({ source }) => source === 'intent');
      return (await Promise.all(ours.map((diagnostic) => quickFixes(workspace, path, text, diagnostic)))).flat();
    }),
  );
  connection.onDocumentFormatting(onDocument((_, path, text) => formatting(workspace, path, text)));
  for (const [method, answer] of Object.entries(REQUESTS)) {
    connection.onRequest(method, async (params: unknown) => {
      try {
        return await answer(workspace, params);
      } catch (error) {
        return new ResponseError(LSPErrorCodes.RequestFailed, messageOf(error));
      }
    });
  }
}

/** `folder` overrides the one that the editor names. */
export function serveLsp(folder?: string): void {
  const connection = createConnection(process.stdin, process.stdout);
  const documents = new TextDocuments(TextDocument);
  connection.onInitialize(async ({ workspaceFolders, rootUri, capabilities }) => {
    const uri = workspaceFolders?.[0]?.uri ?? rootUri;
    const workspace = await Workspace.open(folder ?? (uri ? fileURLToPath(uri) : process.cwd()));
    answerRequests(connection, documents, workspace);
    connection.onInitialized(() => {
      followChanges(connection, documents, workspace);
      if (!capabilities.workspace?.didChangeWatchedFiles?.dynamicRegistration) return;
      void connection.client.register(DidChangeWatchedFilesNotification.type, { watchers: [{ globPattern: '**/*' }] });
    });
    return { capabilities: CAPABILITIES, serverInfo: { name: 'intent-gate', version: VERSION } };
  });
  documents.listen(connection);
  connection.listen();
}
