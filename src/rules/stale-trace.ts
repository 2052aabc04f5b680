import type { ChangeSet } from '../change/change-set.js';
import { archivedProposals } from '../change/deltas.js';
import { isRetired } from '../graph/governance.js';
import { changesCode, touchedTags } from '../trace/stated/changed-tags.js';
import type { ResolvedTag } from '../trace/stated/resolve-tags.js';
import { scanFor, tagsIn } from '../trace/stated/scan.js';
import { quoted, quotedList, type Problem } from '../model/finding.js';
import type { Node } from '../model/graph.js';
import type { Rule } from './rule.js';

// Letter case and punctuation ask nothing of the code, and neither do an OpenFastTrace item's links.
const wording = ({ text = '' }: Node): string | undefined =>
  text
    .split(/\b(?:Covers|Needs|Depends|Tags):/)[0]!
    .toLowerCase()
    .match(/[\p{L}\p{N}]+|[<>=≤≥%]/gu)
    ?.join(' ');

function rewordedRequirements({ diff, head }: ChangeSet): Node[] {
  // An archived proposal's code came with that proposal, and a raised revision is for `dangling-trace`.
  const merged = new Set(archivedProposals(diff).flatMap(({ before }) => before.deltas!.map(({ target }) => target)));
  return diff.changed
    .filter(
      ({ before, after }) =>
        after.type === 'requirement' &&
        before.id === after.id &&
        before.revision === after.revision &&
        wording(before) !== wording(after),
    )
    .map(({ after }) => after)
    .filter((node) => !merged.has(node.id) && !isRetired(head.graph.documentOf(node)));
}

/** The requirements for which no code changed that is tagged with them, or with all of their spec. */
async function unanswered(change: ChangeSet, requirements: Node[]): Promise<Node[]> {
  const { before, after } = await touchedTags(change);
  const left: Node[] = [];
  for (const requirement of requirements) {
    const cites = ({ node }: ResolvedTag): boolean =>
      node !== undefined && (node.id === requirement.id || node.id === requirement.parent);
    const tagged = change.files.filter(({ path }) => before.get(path)?.some(cites) || after.get(path)?.some(cites));
    if ((await change.withChangedCode(tagged)).length === 0) left.push(requirement);
  }
  return left;
}

export const staleTrace: Rule = {
  name: 'stale-trace',
  firesWhen: "A requirement's text changes along with code, but not the code that is tagged with it.",
  why: 'The tagged code may still do what the old text asked for.',
  level: 'warn',
  group: 'drift',
  async onChange(change) {
    const reworded = rewordedRequirements(change);
    const requirements = reworded.length > 0 && (await changesCode(change)) ? await unanswered(change, reworded) : [];
    if (requirements.length === 0) return [];
    const tags = tagsIn(change.head, await scanFor(change.head, requirements));
    return requirements.flatMap(({ id, path, line, text }): Problem[] => {
      const places = tags.filter(({ node, verifies, form }) => node?.id === id && !verifies && form !== 'see');
      if (places.length === 0) return [];
      return [
        {
          message: `${quoted(id)} changed, and the code tagged with it did not: ${quotedList(places.map((tag) => `${tag.path}:${tag.line}`))}.`,
          fix: 'Bring that code in line with the new text, or move the tag to the code that now does the work.',
          path,
          line,
          node: id,
          key: `${id} ${text}`,
        },
      ];
    });
  },
};
