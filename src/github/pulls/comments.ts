import * as z from 'zod';
import { codeSpan, cutToBytes, prose } from '../../render/escape.js';
import { MARKER_PREFIX } from './commands.js';
import { nothingOn } from '../client/errors.js';
import { isBot, isUs, type Identity } from '../client/identity.js';
import type { WriteKind } from '../client/pacer.js';
import { commentSchema, type Comment } from '../client/schemas.js';
import type { Session } from '../client/session.js';

/** GitHub takes 65,536 characters. This leaves room for our marker. */
const COMMENT_BYTES = 64_000;
const MOST_ANSWERS = 10;

const reviewMarker = (door: Identity['door']): string => `${MARKER_PREFIX}review v1 ${door} -->`;

export const listComments = ({ api }: Session, number: number): Promise<Comment[]> =>
  api.list(commentSchema, `/issues/${number}/comments`);

/** Not every server has the route for a single comment, and its 404 looks like that of a deleted one. */
export async function findComment(session: Session, number: number, id: number): Promise<Comment | undefined> {
  const comment = await session.api.find(commentSchema, `/issues/comments/${id}`);
  return comment ?? (await listComments(session, number).catch(nothingOn(404, 410)))?.find((each) => each.id === id);
}

const isOurs = ({ identity }: Session, comment: Comment, marker: string): boolean =>
  isUs(identity, comment.user) && comment.body.startsWith(marker);

function create(session: Session, number: number, marker: string, text: string): Promise<Comment> {
  const body = `${marker}\n${cutToBytes(text, COMMENT_BYTES)}`;
  const look = async () => (await listComments(session, number)).find((comment) => isOurs(session, comment, marker));
  return session.api.writeOnce(commentSchema, ['POST', `/issues/${number}/comments`, { body }], look);
}

/** Leaves one review comment, and returns it if it is ours. Where App and Action both run, the App's stays. */
async function keepOne(session: Session, comments: Comment[]): Promise<Comment | 'the App writes' | undefined> {
  const { door } = session.identity;
  const byBot = (other: Identity['door']) =>
    comments.filter((comment) => isBot(comment.user) && comment.body.startsWith(reviewMarker(other)));
  const ours = comments.filter((comment) => isOurs(session, comment, reviewMarker(door)));
  const yields = door !== 'app' && byBot('app').length > 0;
  const extra = yields ? ours : [...ours.slice(1), ...(door === 'app' ? byBot('action') : [])];
  for (const { id } of extra) await session.api.remove(`/issues/comments/${id}`);
  return yields ? 'the App writes' : ours[0];
}

/** Edits the review comment in place. A new one is made only when `worthSaying`. */
export async function publishComment(
  session: Session,
  number: number,
  { comment: text, worthSaying }: { comment: string; worthSaying: boolean },
  comments: Comment[],
): Promise<void> {
  const marker = reviewMarker(session.identity.door);
  const body = `${marker}\n${cutToBytes(text, COMMENT_BYTES)}`;
  const existing = await keepOne(session, comments);
  if (existing === 'the App writes' || existing?.body.trimEnd() === body.trimEnd()) return;
  if (existing) {
    const path = `/issues/comments/${existing.id}`;
    // Someone may have deleted it since we looked.
    if (await session.api.write(z.object({}), 'PATCH', path, { body }).catch(nothingOn(404))) return;
  }
  if (!worthSaying) return;
  await create(session, number, marker, text);
  // Another writer may have had the same idea at the same time.
  await keepOne(session, await listComments(session, number));
}

/** Comments, unless we have already written on that `topic` there. Returns whether it did. */
export async function sayOnce(
  session: Session,
  number: number,
  topic: string,
  text: string,
  { known, kind = 'note' }: { known?: Comment[]; kind?: WriteKind } = {},
): Promise<boolean> {
  const marker = `${MARKER_PREFIX}note v1 ${topic} -->`;
  const comments = known ?? (await listComments(session, number));
  const isSaid = (comment: Comment) =>
    isOurs(session, comment, marker) || (isBot(comment.user) && comment.body.startsWith(marker));
  if (comments.some(isSaid)) return false;
  await session.pacer.turn(kind);
  await create(session, number, marker, text);
  return true;
}

export interface Answer {
  /** The comment that is answered. */
  id: string;
  author: string;
  reason: string;
}

/** One line for each comment whose command had no effect. */
export async function answer(session: Session, number: number, answers: Answer[], known?: Comment[]): Promise<void> {
  const byComment = new Map(answers.map((each) => [each.id, each]));
  for (const { id, author, reason } of [...byComment.values()].slice(-MOST_ANSWERS)) {
    await sayOnce(session, number, `answer-${id}`, `${codeSpan(`@${author}`)}: ${prose(reason)}`, { known });
  }
}
