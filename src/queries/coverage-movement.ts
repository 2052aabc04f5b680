// How a pull request moves coverage. Only the graph and the touched files are read.
import { unique } from '../model/collections.js';
import type { Report } from '../model/report.js';
import type { ChangeSet } from '../change/change-set.js';
import { touchedTags } from '../trace/stated/changed-tags.js';
import { graphMeasures } from './measures.js';
import type { ResolvedTag } from '../trace/stated/resolve-tags.js';

type Movement = Report['coverage'];

async function inGraph({ base, head, diff, files }: ChangeSet): Promise<Movement> {
  const mayMove =
    [...diff.added, ...diff.removed].some(({ parent }) => !parent) ||
    diff.edgesAdded.length + diff.edgesRemoved.length > 0 ||
    diff.changed.some(
      ({ before, after }) => after.type === 'component' || after.type === 'gate' || before.status !== after.status,
    ) ||
    files.some(({ path }) => path.endsWith('CODEOWNERS'));
  if (!mayMove) return [];
  const [before, after] = await Promise.all([graphMeasures(base), graphMeasures(head)]);
  return after.map(({ measure, covered, total }, index) => ({
    measure,
    before: before[index]!.covered,
    after: covered,
    total,
  }));
}

async function inTouchedFiles(change: ChangeSet): Promise<Movement> {
  const { before, after } = await touchedTags(change);
  const citing = (tags: Map<string, ResolvedTag[]>): ResolvedTag[] =>
    [...tags.values()].flat().filter(({ node, form }) => node?.type === 'requirement' && form !== 'see');
  const [earlier, now] = [citing(before), citing(after)];
  const specs = unique([...earlier, ...now].flatMap(({ node }) => node!.parent ?? []));
  return specs.flatMap((spec) => {
    const total = change.head.graph.partsOf(spec).filter(({ type }) => type === 'requirement').length;
    return [false, true].map((inTests) => {
      const count = (tags: ResolvedTag[]): number =>
        unique(
          tags
            .filter(({ node, verifies = false }) => node!.parent === spec && verifies === inTests)
            .map(({ node }) => node!.id),
        ).length;
      const measure = `Requirements of ${spec} that the changed ${inTests ? 'tests cite' : 'code cites'}`;
      return { measure, before: count(earlier), after: count(now), total };
    });
  });
}

export async function coverageMovement(change: ChangeSet): Promise<Movement> {
  const measures = [...(await inTouchedFiles(change)), ...(await inGraph(change))];
  return measures.filter(({ before, after, total }) => before !== after && total > 0);
}
