// The requirements whose words change.
import { groupBy } from '../../model/collections.js';
import { listed } from '../../model/words.js';
import { prose, shortened } from '../escape.js';
import type { RequirementEdit } from '../touched/edits.js';
import { withLittleContext, type WordRun } from '../word-diff.js';
import { capped, folded, heightOf, type Layout } from './layout.js';
import { requirementLink } from './touched.js';

const LONGEST_RUN = 1200;
const SHORT_STATEMENT = 400;
const TAGS = { added: 'ins', removed: 'del' };

function marked(layout: Layout, runs: WordRun[]): string {
  const isLong = runs.length > 1 && runs.reduce((sum, { text }) => sum + text.length, 0) > SHORT_STATEMENT;
  return (isLong ? withLittleContext(runs) : runs)
    .slice(0, layout.mostItems * 3)
    .map(({ kind, text }) => {
      const words = prose(shortened(text, Math.min(LONGEST_RUN, layout.mostItems * 100)));
      return kind === 'same' ? words : `<${TAGS[kind]}>${words}</${TAGS[kind]}>`;
    })
    .join(' ');
}

function editBlock(layout: Layout, { entry, verb, words, scenarios, rest }: RequirementEdit): string {
  const spec = prose(shortened(entry.spec.replace(/^[a-z-]+:/, ''), 60));
  const isOwnTitle = entry.label === undefined || entry.label.endsWith(entry.title);
  const name = requirementLink(layout, isOwnTitle ? entry : { ...entry, title: entry.label! });
  const scenarioBlocks = capped(layout, scenarios, (scenario) => {
    const steps = capped(layout, scenario.steps, (step) => `- ${marked(layout, step)}`);
    return [`*${scenario.verb}:* ${prose(shortened(scenario.name, 200))}`, ...steps].join('\n');
  });
  const body = [marked(layout, words), ...scenarioBlocks, rest && `<sub>${rest}</sub>`].filter(Boolean).join('\n\n');
  return `**${verb}:** ${name} <sub>${spec}</sub>\n\n${body.replace(/^/gm, '> ')}`;
}

/** Open where it fits in `room` lines. */
export function editSection(edits: RequirementEdit[], layout: Layout, room: number): string {
  if (edits.length === 0) return '';
  const counts = [...groupBy(edits, ({ verb }) => verb)].map(([verb, all]) => `${all.length} ${verb.toLowerCase()}`);
  const body = capped(layout, edits, (edit) => editBlock(layout, edit)).join('\n\n');
  return folded(
    `<b>The words</b> of ${listed(counts)} requirement${edits.length > 1 ? 's' : ''}`,
    body,
    heightOf(body) <= room,
  );
}
