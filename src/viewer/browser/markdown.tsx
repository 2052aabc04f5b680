// Markdown becomes elements one by one, and never a string of HTML, so repository text has no way to be markup.
import MarkdownIt, { type Token } from 'markdown-it';
import { h, type ComponentChildren } from 'preact';
import { useMemo } from 'preact/hooks';
import type { FileData } from '../data.js';
import { Answered, NodeLink, type Element } from './parts.js';

const parser = new MarkdownIt({ html: false });
const SAFE_LINK = /^(?:https?:\/\/|mailto:)/i;

function withNodeLinks(text: string): ComponentChildren {
  return text
    .split(/\[\[([^[\]]{1,200})\]\]/)
    .map((part, index) => (index % 2 === 1 ? <NodeLink id={part.trim()} /> : part));
}

function leaf(token: Token, previous?: Token): ComponentChildren {
  const { type, content, children } = token;
  if (type === 'inline') return elementsOf(children ?? []);
  if (type === 'code_inline') return <code>{content}</code>;
  if (type === 'fence' || type === 'code_block') return <pre tabIndex={0}>{content}</pre>;
  if (type === 'image') return <span class="quiet">[image: {content || 'no description'}]</span>;
  if (type === 'softbreak') return ' ';
  if (type === 'hardbreak' || type === 'hr') return h(token.tag, null);
  const box = previous ? null : /^\[([ xX])\] /.exec(content);
  return withNodeLinks(box ? `${box[1] === ' ' ? '☐' : '☑'} ${content.slice(4)}` : content);
}

function container(opening: Token, children: ComponentChildren[]): ComponentChildren {
  if (opening.hidden) return children;
  if (opening.tag === 'ol') return <ol start={Number(opening.attrGet('start') ?? 1)}>{children}</ol>;
  if (opening.tag !== 'a') {
    // A document's headings rank below the page's own.
    const level = /^h(\d)$/.exec(opening.tag)?.[1];
    return h(level ? `h${Math.min(6, Number(level) + 2)}` : opening.tag, null, children);
  }
  const address = String(opening.attrGet('href'));
  if (!SAFE_LINK.test(address)) return <span title={address}>{children}</span>;
  return (
    <a href={address} target="_blank" rel="noopener noreferrer">
      {children}
    </a>
  );
}

function elementsOf(tokens: Token[]): ComponentChildren[] {
  const stack: { opening?: Token; children: ComponentChildren[] }[] = [{ children: [] }];
  for (const [index, token] of tokens.entries()) {
    if (token.nesting === 1) {
      stack.push({ opening: token, children: [] });
      continue;
    }
    const closed = token.nesting === -1 ? stack.pop() : undefined;
    stack.at(-1)!.children.push(closed ? container(closed.opening!, closed.children) : leaf(token, tokens[index - 1]));
  }
  return stack[0]!.children;
}

/** A node's text is kept on one line. Its headings and bullets get their own again. */
export function PartText({ text }: { text: string }): Element {
  const lines = text.replace(/`[^`]*`| (?=#{2,6} |- )/g, (found) => (found === ' ' ? '\n' : found));
  return <div class="document">{elementsOf(parser.parse(lines, {}))}</div>;
}

export const InlineMarkdown = ({ text }: { text: string }): Element => <>{elementsOf(parser.parseInline(text, {}))}</>;

function FileText({ file: { text, isMarkdown, isCut } }: { file: FileData }): Element {
  // The title is shown above the document already.
  const tokens = useMemo(() => (isMarkdown ? parser.parse(text.replace(/^\s*# .*/, ''), {}) : []), [text, isMarkdown]);
  return (
    <div class="document">
      {isMarkdown ? elementsOf(tokens) : <pre tabIndex={0}>{text}</pre>}
      {isCut && <p class="quiet">The rest of this file is too long to show.</p>}
    </div>
  );
}

export const Document = ({ path }: { path: string }): Element => (
  <Answered question="file" about={path} otherwise={<p class="quiet">The text of this file is not available here.</p>}>
    {(file) => <FileText file={file} />}
  </Answered>
);
