// One HTML file with every comment of a replay. It has no script, and loads nothing.
import { createHash } from 'node:crypto';
import MarkdownIt from 'markdown-it';
import type { Replay, Replayed } from '../../model/replay.js';
import { hasSomethingToSay, renderComment, renderFailure } from '../comment.js';
import { codeBlock, codeSpan, plainText, prose } from '../escape.js';
import { closingLines, outcomeOf, quieting, remarkOf, totalsByRule, totalWords } from './summary.js';

const STYLE = `
:root { color-scheme: light dark; --line: #8884; --shade: #8882; }
body { font: 15px/1.5 system-ui, sans-serif; max-width: 56rem; margin: 2rem auto; padding: 0 1rem; overflow-wrap: anywhere; }
main > * { border-top: 1px solid var(--line); margin: 0; padding: 0.5rem 0; }
summary { cursor: pointer; }
article { border: 1px solid var(--line); border-radius: 6px; margin: 0.5rem 0; padding: 0 1rem; }
code { background: var(--shade); border-radius: 4px; font-size: 0.9em; padding: 0.1em 0.3em; }
pre { background: var(--shade); border-radius: 6px; overflow-x: auto; padding: 0.75rem; }
pre code { background: none; padding: 0; }
table { border-collapse: collapse; display: block; overflow-x: auto; overflow-wrap: normal; }
td, th { border: 1px solid var(--line); padding: 0.3rem 0.6rem; }
blockquote { border-left: 3px solid var(--line); margin-left: 0; padding-left: 1rem; }
.blocked, .error { color: light-dark(#b42318, #ff8a80); }
.warned, .waiting { color: light-dark(#8a5a00, #f2c14e); }
.passed { color: light-dark(#1a7f37, #6fdd8b); }
`;

// The HTML in a comment is ours: all that a repository wrote is escaped by then.
const markdown = new MarkdownIt({ html: true });

function commentOf({ report, error }: Replayed): string | undefined {
  if (!report) return renderFailure(error);
  return hasSomethingToSay(report) ? renderComment(report) : undefined;
}

function changeHtml(change: Replayed): string {
  const outcome = outcomeOf(change);
  const words = [plainText(change.title), prose(remarkOf(change))].filter(Boolean).join(' · ');
  const line = `<b class="${outcome}">${outcome}</b> ${markdown.renderInline(`${codeSpan(change.head.slice(0, 7))} ${words}`)}`;
  const comment = commentOf(change);
  if (comment === undefined) return `<p>${line}</p>`;
  return `<details open><summary>${line}</summary><article>${markdown.render(comment)}</article></details>`;
}

function overview(replay: Replay): string {
  const totals = totalsByRule(replay);
  return [
    '# What Intent Gate would have said',
    ...closingLines(replay).map(prose),
    totals.map((total) => `- ${codeSpan(total.name)} ${totalWords(total)}`).join('\n'),
    ...quieting(replay, totals).flatMap(({ file, lines }) => [
      `To quiet what you do not want, put its line in ${codeSpan(file)}:`,
      codeBlock(lines.join('\n'), 'yaml'),
    ]),
  ].join('\n\n');
}

/** The changes that get a comment come first. */
export function renderReplayPage(replay: Replay): string {
  const silent = replay.changes.filter(({ report }) => report && !hasSomethingToSay(report));
  const commented = replay.changes.filter((change) => !silent.includes(change));
  const styleHash = createHash('sha256').update(STYLE).digest('base64');
  const policy = `default-src 'none'; style-src 'sha256-${styleHash}'; base-uri 'none'; form-action 'none'`;
  return [
    '<!doctype html>',
    '<html lang="en">',
    '<meta charset="utf-8">',
    `<meta http-equiv="Content-Security-Policy" content="${policy}">`,
    '<meta name="viewport" content="width=device-width, initial-scale=1">',
    '<title>Intent replay</title>',
    `<style>${STYLE}</style>`,
    '<body>',
    markdown.render(overview(replay)),
    '<main>',
    ...[...commented, ...silent].map(changeHtml),
    '</main>',
    '</body></html>\n',
  ].join('\n');
}
