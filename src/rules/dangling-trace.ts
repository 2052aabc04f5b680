import type { ChangeSet } from '../change/change-set.js';
import { deliberateTraceFacts } from '../code/trace/index.js';
import { brokenTags } from '../trace/stated/broken-tags.js';
import { touchedTags } from '../trace/stated/changed-tags.js';
import type { ResolvedTag } from '../trace/stated/resolve-tags.js';
import { scanFiles, scanFor, tagsIn } from '../trace/stated/scan.js';
import { alreadyThere } from '../model/existing.js';
import type { Node } from '../model/graph.js';
import type { Rule } from './rule.js';

/** Only these can break a tag in a file that the pull request leaves alone. */
const removedOrRevised = ({ diff }: ChangeSet): Node[] => [
  ...[...diff.removed, ...diff.former.values()].filter(({ type }) => type !== 'task'),
  ...diff.changed.filter(({ before, after }) => before.revision !== after.revision).map(({ after }) => after),
];

async function tagsToCheck(change: ChangeSet): Promise<{ before: ResolvedTag[]; after: ResolvedTag[] }> {
  const touched = await touchedTags(change);
  const [before, after] = [[...touched.before.values()].flat(), [...touched.after.values()].flat()];
  const nodes = removedOrRevised(change);
  if (nodes.length === 0) return { before, after };
  const untouched = new Map(
    [...(await scanFor(change.head, nodes, deliberateTraceFacts))].filter(
      ([path, { tags }]) => tags && !touched.after.has(path),
    ),
  );
  return {
    before: [...before, ...tagsIn(change.base, untouched)],
    after: [...after, ...tagsIn(change.head, untouched)],
  };
}

export const danglingTrace: Rule = {
  name: 'dangling-trace',
  firesWhen: 'A tag in code cites an id that does not exist, or an outdated revision.',
  why: 'The code seems to be traced, and nothing leads from a requirement to it.',
  level: 'warn',
  group: 'drift',
  onLint: async (intent) =>
    intent.graph.nodes.size > 0
      ? brokenTags(intent, tagsIn(intent, await scanFiles(intent, intent.snapshot.files.keys(), deliberateTraceFacts)))
      : [],
  async onChange(change) {
    const { base, head, target } = change;
    const tags = await tagsToCheck(change);
    // An id that the target branch has gained since the fork will be there after the merge.
    const isComing = ({ id }: ResolvedTag): boolean => target.graph.get(id) !== undefined && !base.graph.get(id);
    const after = brokenTags(
      head,
      tags.after.filter((tag) => tag.node || !isComing(tag)),
      base.graph,
    );
    const existing = alreadyThere(brokenTags(base, tags.before, head.graph), after, ({ key }) => key!);
    return after.map((problem) => ({
      ...problem,
      key: `${problem.path} ${problem.key}`,
      existing: existing.has(problem),
    }));
  },
};
