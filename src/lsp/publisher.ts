import type { Connection } from 'vscode-languageserver';
import { messageOf } from '../model/errors.js';
import type { Finding } from '../model/report.js';
import { diagnosticsByPath } from './diagnostics.js';
import { mismatchFindings } from './mismatches.js';
import type { Workspace } from './workspace.js';

// Long enough to fold a burst of keystrokes, and to let a completion go first.
const PAUSE_MILLISECONDS = 25;
const PAUSE_BEFORE_COMPARING = 500;

/** Gives a function that says that diagnostics are due. One round runs at a time, on the newest text. */
export function diagnosticsPublisher(connection: Connection, workspace: Workspace): () => void {
  let published = new Map<string, string>();
  let rounds = Promise.resolve();
  let timers: NodeJS.Timeout[] = [];
  let mismatches: Finding[] = [];

  async function publish(): Promise<void> {
    const current = await diagnosticsByPath(workspace, mismatches);
    const sent = new Map([...current].map(([path, diagnostics]) => [path, JSON.stringify(diagnostics)]));
    for (const path of new Set([...published.keys(), ...current.keys()])) {
      if (published.get(path) === sent.get(path)) continue;
      await connection.sendDiagnostics({ uri: workspace.uriOf(path), diagnostics: current.get(path) ?? [] });
    }
    published = sent;
  }

  async function compareAndPublish(): Promise<void> {
    mismatches = await mismatchFindings(workspace);
    await publish();
  }

  const later = (round: () => Promise<void>, milliseconds: number): NodeJS.Timeout =>
    setTimeout(() => {
      rounds = rounds.then(round).catch((error: unknown) => connection.console.error(messageOf(error)));
    }, milliseconds);

  return () => {
    for (const timer of timers) clearTimeout(timer);
    timers = [later(publish, PAUSE_MILLISECONDS), later(compareAndPublish, PAUSE_BEFORE_COMPARING)];
  };
}
