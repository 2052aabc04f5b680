import type { Impact } from '../../model/report.js';
import {
  changeEntries,
  progressLine,
  shortName,
  type ChangeEntry,
  type Detail,
  type DiffView,
} from '../change-tree.js';
import { codeSpan, plainText, prose, shortened } from '../escape.js';
import { diffPicture } from '../mermaid.js';
import { capped, folded, heightOf, linked, markedWords, type Layout } from './layout.js';

const MOST_LINES_UNFOLDED = 12;

function detailItem(layout: Layout, { lead, words, node }: Detail): string {
  const text = prose(shortened(lead, 400));
  const name = node ? linked(layout, text, node, node.change === 'removed') : text;
  return `  - ${name}${words ? `: ${markedWords(words.slice(0, layout.mostItems * 3))}` : ''}`;
}

function entryItem(layout: Layout, { node, verb, remarks, details }: ChangeEntry): string {
  const name = linked(layout, codeSpan(shortened(shortName(node), 200)), node, node.change === 'removed');
  const title =
    node.title === node.id || node.title === shortName(node) ? '' : ` ${plainText(shortened(node.title, 120))}`;
  const remark = remarks.length > 0 ? ` (${plainText(shortened(remarks.join('; '), 200))})` : '';
  return [
    `- **${verb}** ${name}${title}${remark}`,
    ...capped(layout, details, (detail) => detailItem(layout, detail), '  '),
  ].join('\n');
}

/** What changed in the documents, in words and as a small picture. The words are folded unless they fit in `room` lines. */
export function changeSections(
  view: DiffView,
  layout: Layout,
  {
    entries = changeEntries(view),
    impact = [],
    room = Infinity,
  }: { entries?: ChangeEntry[]; impact?: Impact[]; room?: number } = {},
): string[] {
  const body = [
    ...capped(layout, entries, (entry) => entryItem(layout, entry)),
    ...capped(layout, view.progress, (progress) => `- ${prose(progressLine(progress))}`),
  ].join('\n');
  const count = entries.length + view.progress.length;
  const isShort = heightOf(body) <= Math.max(2, Math.min(room, MOST_LINES_UNFOLDED));
  const title = 'What changed in the intent';
  const picture = diffPicture(view, impact);
  return [
    isShort ? body && `#### ${title}\n\n${body}` : folded(`<b>${title}</b> (${count})`, body),
    picture ? folded('The links, as a picture', `\`\`\`mermaid\n${picture}\n\`\`\``) : '',
  ];
}
