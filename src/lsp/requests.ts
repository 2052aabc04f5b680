// Requests beyond the protocol, for an editor's own commands.
import * as z from 'zod';
import { newDocument } from '../authoring/new-node.js';
import { traitsOf } from '../formats/index.js';
import { reachOf } from '../queries/reach.js';
import { findTarget } from '../queries/trace.js';
import { CannotJudge } from '../model/errors.js';
import { NODE_TYPES } from '../model/graph.js';
import { answerMarkdown } from '../render/answers/answer.js';
import { impactAnswer } from '../render/answers/graph-questions.js';
import { creation, linkAdded } from './edits.js';
import type { Workspace } from './workspace.js';

type Handler = (workspace: Workspace, params: unknown) => Promise<unknown>;

const handler =
  <T>(schema: z.ZodType<T>, answer: (workspace: Workspace, params: T) => Promise<unknown>): Handler =>
  (workspace, params) =>
    answer(workspace, schema.parse(params));

function pathOf(workspace: Workspace, uri: string): string {
  const path = workspace.pathOf(uri);
  if (path === undefined) throw new CannotJudge('This file is not in the repository.');
  return path;
}

export const REQUESTS: Record<string, Handler> = {
  'intent/nodes': handler(z.object({ type: z.enum(NODE_TYPES) }), async (workspace, { type }) => {
    return (await workspace.intent()).graph.ofType(type).map(({ id, title }) => ({ id, title }));
  }),

  'intent/newSpec': handler(
    z.object({ component: z.string(), title: z.string() }),
    async (workspace, { component, title }) => {
      const file = await newDocument(await workspace.intent(), 'spec', component, title);
      return { uri: workspace.uriOf(file.path), edit: creation(workspace, file) };
    },
  ),

  'intent/linkInterface': handler(
    z.object({ uri: z.string(), id: z.string(), label: z.enum(['Provides', 'Consumes']) }),
    async (workspace, { uri, id, label }) => {
      const path = pathOf(workspace, uri);
      const isDocument = (await workspace.intent()).graph
        .inFile(path)
        .some((node) => traitsOf(node).editable && node.sections);
      if (!isDocument) throw new CannotJudge('Open a spec in the native format first.');
      return { changes: { [uri]: [linkAdded((await workspace.textOf(path)) ?? '', label, id)] } };
    },
  ),

  /** `line` counts from 0, as in the protocol. The answer is Markdown. */
  'intent/impact': handler(
    z.object({ uri: z.string(), line: z.number().int().min(0) }),
    async (workspace, { uri, line }) => {
      const intent = await workspace.intent();
      const target = findTarget(intent, `${pathOf(workspace, uri)}:${line + 1}`);
      return answerMarkdown(impactAnswer(await reachOf(intent, await workspace.codeTrace(), target)));
    },
  ),
};
