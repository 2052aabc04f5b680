// Three formats have no file name or folder of their own, so every Markdown file is looked at once for all of them.
import { oncePer } from '../../model/collections.js';
import type { Parser } from '../../parsing/parser.js';
import type { Source } from '../source.js';

const MARKS = {
  openfasttrace: /~[^\s~`]{1,200}~\d{1,9}`?[ \t]*(?:-->[ \t]*)?$/m,
  codd: /\n(?:codd|hdd):[ \t]*[\n{#]/,
  'agent-alchemy': /\*\*Spec Depth(?:[:：]\*\*|\*\*[:：])/i,
};

type Mark = keyof typeof MARKS;

const marks: Parser<Mark[]> = {
  name: 'markdown-marks',
  onlyRecognises: true,
  parse: (text) => (Object.keys(MARKS) as Mark[]).filter((mark) => MARKS[mark].test(text)),
};

const marksOfTree = oncePer((_: Source['files']) => new Map<string, Mark[]>());

/** The Markdown files that may be in a format. Its reader has the last word. */
export async function markedFiles(source: Source, mark: Mark): Promise<string[]> {
  const known = marksOfTree(source.files);
  const markdown = [...source.files.withExtension('.md'), ...source.files.withExtension('.markdown')];
  const unseen = source.offered(markdown.filter((path) => !known.has(path)));
  for (const [path, found] of await source.probe(unseen, marks)) known.set(path, found);
  return source.offered(markdown.filter((path) => known.get(path)?.includes(mark)));
}
