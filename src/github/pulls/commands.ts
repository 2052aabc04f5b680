import type { WaiverRequest } from '../../model/pull-request.js';
import { isBot } from '../client/identity.js';
import type { Comment } from '../client/schemas.js';

export type Command =
  | { name: 'waive'; fingerprint: string; reason: string }
  | { name: 'approve'; spec: string }
  | { name: 'recheck' }
  | { name: 'unknown' };

/** Every comment that we write starts so. */
export const MARKER_PREFIX = '<!-- intent-gate:';
const MOST_COMMANDS = 100;

/** The lines that a reader sees as the writer's own words: none from a fenced block or an HTML comment. */
function spokenLines(body: string): string[] {
  const lines: string[] = [];
  let fence: string | undefined;
  for (const line of body.replace(/<!--[^]*?(?:-->|$)/g, '').split(/\r\n?|\n/)) {
    const mark = /^ {0,3}(`{3,}|~{3,})/.exec(line)?.[1];
    if (fence === undefined && mark === undefined) lines.push(line);
    else if (fence === undefined) fence = mark;
    else if (mark?.startsWith(fence)) fence = undefined;
  }
  return lines;
}

function parseCommand(line: string): Command {
  const [, verb = '', ...words] = line.trim().split(/\s+/);
  const bare = (text: string) => text.replaceAll('`', '');
  const name = verb.toLowerCase();
  if (name === 'recheck') return { name };
  if (name === 'approve' && words.length > 0) return { name, spec: bare(words.join(' ')) };
  if (name !== 'waive' || words.length < 2) return { name: 'unknown' };
  return { name, fingerprint: bare(words[0]!).toLowerCase(), reason: words.slice(1).join(' ') };
}

export function commandsIn(body: string): Command[] {
  if (body.startsWith(MARKER_PREFIX)) return [];
  const lines = spokenLines(body).filter((line) => /^ {0,3}\/intent(?:\s|$)/i.test(line));
  return lines.slice(0, MOST_COMMANDS).map(parseCommand);
}

/** Anyone with write access can edit another's comment, so an edited one no longer speaks for its author. */
export function commandsOf(comment: Comment): Command[] {
  return isBot(comment.user) || comment.updated_at !== comment.created_at ? [] : commandsIn(comment.body);
}

export function waiversIn(comments: Comment[]): WaiverRequest[] {
  return comments.flatMap((comment) =>
    commandsOf(comment)
      .filter((command) => command.name === 'waive')
      .map(({ fingerprint, reason }) => ({ id: String(comment.id), author: comment.user.login, fingerprint, reason })),
  );
}
