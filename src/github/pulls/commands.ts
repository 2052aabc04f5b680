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
