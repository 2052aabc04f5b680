// One `.intent` file of Intend, whose syntax is close to TypeScript's.
import type { Section } from '../../model/graph.js';
import { Draft } from '../shared/draft.js';
import type { Page } from '../shared/folder-spec.js';
import { lineFinder } from '../../parsing/markdown/spans.js';
import { linkedPath } from '../../model/paths.js';

export const INTEND = 'intend';

export interface IntendFile extends Page {
  imports: { names: { own: string; local: string }[]; from: string; line: number }[];
  calls: { caller: string; name: string; line: number }[];
  exported: string[];
}

const COMMENT_OR_STRING = /"(?:[^"\\\n]|\\.)*"?|\/\/.*|\/\*[^]*?(?:\*\/|$)/g;
const DECLARATION = /^[ \t]{0,40}(export +)?(?:entry +)?intent +(\w+) ?\(/gm;
const IMPORT = /^[ \t]{0,40}import\s+(?:type\s+)?\{([^{}]*)\}\s*from\s*"([^"\n]*)"/gm;

const blanked = (text: string): string => text.replace(/[^\n]/g, ' ');
const tidied = (text: string): string => text.replace(/\s+/g, ' ').trim().replace(/;$/, '');

/** `code` is one declaration and what follows it, up to the next. Its body opens on a brace that ends a line. */
function addIntent(
  file: IntendFile,
  draft: Draft,
  [, isExported, name = '']: RegExpExecArray,
  code: string,
  line: number,
): void {
  const lines = code.slice(0, code.lastIndexOf('}') < 0 ? undefined : code.lastIndexOf('}')).split('\n');
  const bodyStart = lines.findIndex((text) => text.trimEnd().endsWith('{')) + 1 || 1;
  const signature = tidied(lines.slice(0, bodyStart).join(' ')).replace(/ ?\{$/, '');
  const statements = lines
    .map((text, index) => ({ text: tidied(text), line: line + index }))
    .slice(bodyStart)
    .filter(({ text }) => text !== '');
  const isCriterion = ({ text }: { text: string }): boolean => /^(?:invariant|ensure)\b/.test(text);

  const text = [signature, ...statements.filter((each) => !isCriterion(each)).map((each) => each.text)].join('\n');
  const intent = draft.part('requirement', name, {
    title: name,
    kind: 'intent',
    line,
    endLine: line + lines.length - 1,
    text,
  });
  if (isExported) {
    file.exported.push(name);
    draft.link(
      'provides',
      intent.id,
      draft.part('interface', `interface-${name}`, { title: name, line, text: signature }).id,
      line,
    );
  }
  for (const [index, criterion] of statements.filter(isCriterion).entries()) {
    const title = criterion.text.replace(/^invariant "(.*)"$/, '$1');
    const node = draft.part('requirement', `${name}.${index + 1}`, {
      ...criterion,
      title,
      kind: 'criterion',
      positional: true,
    });
    draft.link('belongs_to', node.id, intent.id, criterion.line);
  }
  for (const statement of statements) {
    const called = /^(?!(?:ensure|return)\b)(\w+)\(/.exec(statement.text)?.[1];
    if (called) file.calls.push({ caller: intent.id, name: called, line: statement.line });
  }
}

export function readIntendFile(written: string, path: string): IntendFile {
  const text = written.replace(COMMENT_OR_STRING, (token) => (token.startsWith('"') ? token : blanked(token)));
  const lineAt = lineFinder(text);
  const draft = new Draft(INTEND, path);
  const context = /^[ \t]{0,40}context +"(.*)"/m.exec(text);
  const sections: Section[] = context ? [{ name: 'Context', line: lineAt(context.index), text: context[1]! }] : [];
  const file: IntendFile = { ...draft.reading, path, line: 1, sections, imports: [], calls: [], exported: [] };

  for (const match of text.matchAll(IMPORT)) {
    const names = match[1]!
      .split(',')
      .map((name) => tidied(name).split(' as '))
      .filter(([own]) => own);
    const from = (match[2]!.startsWith('.') && linkedPath(path, match[2]!)) || '';
    file.imports.push({
      names: names.map(([own = '', local = own]) => ({ own, local })),
      from,
      line: lineAt(match.index),
    });
  }
  const declarations = [...text.matchAll(DECLARATION)];
  for (const [index, match] of declarations.entries()) {
    addIntent(file, draft, match, text.slice(match.index, declarations[index + 1]?.index), lineAt(match.index));
  }
  return file;
}
