import { spawn } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { createMessageConnection, type Diagnostic, type MessageConnection } from 'vscode-languageserver-protocol/node';
import { INTENT_BIN } from './cli.js';
import { tempDir } from './repo.js';

/** An editor's side of the language server protocol, against the built command. */
export class Editor {
  private readonly connection: MessageConnection;
  private readonly server;
  private readonly versions = new Map<string, number>();
  private readonly listeners = new Map<string, (diagnostics: Diagnostic[]) => void>();

  constructor(
    readonly dir: string,
    executable = INTENT_BIN,
  ) {
    const env = { ...process.env, INTENT_CACHE_DIR: tempDir() };
    this.server = spawn(process.execPath, [executable, 'lsp', '--stdio'], { env, stdio: ['pipe', 'pipe', 'inherit'] });
    this.connection = createMessageConnection(this.server.stdout, this.server.stdin);
    this.connection.onNotification('textDocument/publishDiagnostics', ({ uri, diagnostics }: any) =>
      this.listeners.get(uri)?.(diagnostics),
    );
    this.connection.listen();
  }

  async start(): Promise<any> {
    const result = await this.request('initialize', { processId: null, rootUri: this.uri(''), capabilities: {} });
    await this.notify('initialized', {});
    return result;
  }

  uri(path: string): string {
    return pathToFileURL(join(this.dir, path)).href;
  }

  request(method: string, params: object): Promise<any> {
    return this.connection.sendRequest(method, params);
  }

  notify(method: string, params: object): Promise<void> {
    return this.connection.sendNotification(method, params);
  }

  /** Asks about a document, at a line and a column that count from 0. */
  ask(method: string, path: string, [line, character] = [0, 0], more = {}): Promise<any> {
    return this.request(`textDocument/${method}`, {
      textDocument: { uri: this.uri(path) },
      position: { line, character },
      ...more,
    });
  }

  /** Opens a document or replaces its text, and saves nothing. */
  type(path: string, text = readFileSync(join(this.dir, path), 'utf8')): Promise<void> {
    const version = (this.versions.get(path) ?? 0) + 1;
    this.versions.set(path, version);
    const textDocument = { uri: this.uri(path), version };
    if (version > 1) return this.notify('textDocument/didChange', { textDocument, contentChanges: [{ text }] });
    return this.notify('textDocument/didOpen', { textDocument: { ...textDocument, languageId: 'plaintext', text } });
  }

  /** The next diagnostics of a file that have this many entries. Ask before the edit that causes them. */
  diagnostics(path: string, count: number): Promise<Diagnostic[]> {
    return new Promise((resolve) =>
      this.listeners.set(this.uri(path), (found) => found.length === count && resolve(found)),
    );
  }

  stop(): void {
    this.connection.dispose();
    this.server.kill();
  }
}
