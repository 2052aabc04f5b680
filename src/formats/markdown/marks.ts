// Three formats have no file name or folder of their own, so every Markdown file is looked at once for all of them.
import type { Parser } from '../parse-cache.js';
import type { Source } from '../source.js';

const MARKS = {
  openfasttrace: /^[ \t]{0,8}`?[A-Za-z]{1,20}~[^\s~`]{1,200}~\d{1,9}`?[ \t]*$/m,
  codd: /^(?:codd|hdd):[ \t]*(?:$|[{#])/m,
  'agent-alchemy': /\*\*Spec Depth(?::\*\*|\*\*:)/i,
};

type Mark = keyof typeof MARKS;

const marks: Parser<Mark[]> = {
  name: 'markdown-marks',
  parse: (text) => (Object.keys(MARKS) as Mark[]).filter((mark) => MARKS[mark].test(text)),
};

/** The Markdown files that may be in a format. Its reader has the last word. */
export async function markedFiles(source: Source, mark: Mark): Promise<string[]> {
  const found = await source.probe(source.withExtension('.md', '.markdown'), marks);
  return [...found].filter(([, marksOfFile]) => marksOfFile.includes(mark)).map(([path]) => path);
}
