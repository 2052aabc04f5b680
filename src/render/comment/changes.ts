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
import { capped, folded, linked, markedWords, section, type Layout } from './layout.js';

const MOST_DETAILS_UNFOLDED = 12;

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

/** What changed in the intent, in words and as a small picture. */
export function changeSections(
  view: DiffView,
  layout: Layout,
  impact: Parameters<typeof diffPicture>[1] = [],
): string[] {
  const entries = changeEntries(view);
  const lines = [
    ...capped(layout, entries, (entry) => entryItem(layout, entry)),
    ...capped(layout, view.progress, (progress) => `- ${prose(progressLine(progress))}`),
  ];
  const count = entries.length + view.progress.length;
  const isLong = entries.flatMap(({ details }) => details).length > MOST_DETAILS_UNFOLDED;
  const title = 'What changed in the intent';
  const picture = diffPicture(view, impact);
  return [
    isLong ? folded(`<b>${title}</b> (${count})`, lines.join('\n')) : section(title, lines, count),
    picture ? `\`\`\`mermaid\n${picture}\n\`\`\`` : '',
  ];
}
