import type { Connection } from 'vscode-languageserver';
import { messageOf } from '../model/errors.js';
import { diagnosticsByPath } from './diagnostics.js';
import type { Workspace } from './workspace.js';

// Long enough to fold a burst of keystrokes, and to let a completion go first.
const PAUSE_MILLISECONDS = 25;

/** Gives a function that says that diagnostics are due. One round runs at a time, on the newest text. */
export function diagnosticsPublisher(connection: Connection, workspace: Workspace): () => void {
  let published = new Map<string, string>();
  let rounds = Promise.resolve();
  let timer: NodeJS.Timeout | undefined;

  async function publish(): Promise<void> {
    const current = await diagnosticsByPath(workspace);
    const sent = new Map([...current].map(([path, diagnostics]) => [path, JSON.stringify(diagnostics)]));
    for (const path of new Set([...published.keys(), ...current.keys()])) {
      if (published.get(path) === sent.get(path)) continue;
      await connection.sendDiagnostics({ uri: workspace.uriOf(path), diagnostics: current.get(path) ?? [] });
    }
    published = sent;
  }

  return () => {
    clearTimeout(timer);
    timer = setTimeout(() => {
      rounds = rounds.then(publish).catch((error: unknown) => connection.console.error(messageOf(error)));
    }, PAUSE_MILLISECONDS);
  };
}
