// Anyone with write access can edit another's comment, so an edited one no longer speaks for its author.
import * as z from 'zod';
import type { WaiverRequest } from '../../model/pull-request.js';
import { GitHubError } from '../client/errors.js';
import { isBot } from '../client/identity.js';
import type { Comment } from '../client/schemas.js';
import type { Session } from '../client/session.js';
import { commandsIn, type Command } from './commands.js';
import type { Answer } from './comments.js';

export interface Orders {
  /** The comments whose commands count. */
  given: { comment: Comment; commands: Command[] }[];
  /** For those that do not count only because GitHub would not say whether they were edited. */
  doubts: Answer[];
}

const NODES_A_QUERY = 100;
const LAST_EDITS = 'query ($ids: [ID!]!) { nodes(ids: $ids) { ... on IssueComment { id lastEditedAt } } }';
const DOUBT =
  'GitHub did not say whether your comment was edited, so its command does not count. Write it in a new one.';

const editSchema = z.object({ id: z.string(), lastEditedAt: z.string().nullable() });
const editsSchema = z.object({ data: z.object({ nodes: z.array(editSchema.nullable().catch(null)) }).nullish() });

/** Whether each comment was edited, by its node id. One that GitHub gave no answer for is missing. */
async function askForEdits({ access }: Session, comments: Comment[]): Promise<Map<string, boolean>> {
  const edits = new Map<string, boolean>();
  for (let from = 0; from < comments.length; from += NODES_A_QUERY) {
    const ids = comments.slice(from, from + NODES_A_QUERY).map(({ node_id }) => node_id);
    try {
      const { data } = await access.api.graphql(editsSchema, LAST_EDITS, { ids });
      for (const node of data?.nodes ?? []) if (node) edits.set(node.id, node.lastEditedAt !== null);
    } catch (error) {
      if (!(error instanceof GitHubError)) throw error;
      access.warn(`It is not known which comments were edited. ${error.message}`);
    }
  }
  return edits;
}

/** A comment's two times can differ from the start, and after it is hidden. Only GraphQL tells that from an edit. */
export async function ordersIn(session: Session, comments: Comment[]): Promise<Orders> {
  const written = comments
    .map((comment) => ({ comment, commands: isBot(comment.user) ? [] : commandsIn(comment.body) }))
    .filter(({ commands }) => commands.length > 0);
  const touched = written.map(({ comment }) => comment).filter((each) => each.updated_at !== each.created_at);
  const edits = await askForEdits(session, touched);
  return {
    given: written.filter(({ comment }) => !touched.includes(comment) || edits.get(comment.node_id) === false),
    doubts: touched
      .filter(({ node_id }) => !edits.has(node_id))
      .map(({ id, user }) => ({ id: String(id), author: user.login, reason: DOUBT })),
  };
}

export function waiversIn({ given }: Orders): WaiverRequest[] {
  return given.flatMap(({ comment, commands }) =>
    commands
      .filter((command) => command.name === 'waive')
      .map(({ fingerprint, reason }) => ({ id: String(comment.id), author: comment.user.login, fingerprint, reason })),
  );
}
