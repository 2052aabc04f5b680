// The touched requirements in the Report's terms: with their tests, and with what changes in their words.
import type { ChangeSet } from '../change/change-set.js';
import { editedCode } from '../change/edited-code.js';
import { unique } from '../model/collections.js';
import type { Report, Touched } from '../model/report.js';
import type { TestResults } from '../model/test-results.js';
import { editsOf, type Edit } from '../trace/edited.js';
import { targetsOfChange } from '../trace/inferred/change-links.js';
import { evidenceOf } from '../trace/results/evidence.js';
import { requirementsOfChange } from '../trace/stated/requirements.js';
import { touchedBy } from '../trace/touched.js';
import { wordingsIn } from './wording.js';

/** No reader gets this far, and `changes` still has the rest. */
const MOST_WORDED = 100;

async function describeEdits(change: ChangeSet, touched: Touched[]): Promise<Map<string, Touched['edit']>> {
  const edits = touched.flatMap(({ node, edited }): [string, Edit][] => {
    const edit = edited && editsOf(change).get(node);
    return edit ? [[node, edit]] : [];
  });
  const worded = edits
    .map(([, edit]) => edit)
    .filter(
      ({ kind, delta, node }) => kind !== 'ticked' && kind !== 'renamed' && (delta || node.type === 'requirement'),
    )
    .slice(0, MOST_WORDED);
  const [earlier, later] = await Promise.all([
    wordingsIn(
      change.base,
      worded.flatMap(({ before }) => before ?? []),
    ),
    wordingsIn(
      change.head,
      worded.filter(({ kind }) => kind !== 'removed').map(({ delta, node }) => delta ?? node),
    ),
  ]);
  return new Map(
    edits.map(([id, { kind, node, delta, before }]) => [
      id,
      {
        kind,
        proposal: delta && node.id,
        before: before && earlier.get(before),
        after: later.get(delta ?? node),
      },
    ]),
  );
}

function countChecked(change: ChangeSet): Pick<Report['checked'], 'files' | 'against' | 'of' | 'specs' | 'formats'> {
  const { graph } = change.head;
  const targets = targetsOfChange(change);
  const specs = unique(targets.map(({ spec }) => spec));
  const types = unique(targets.map(({ type }) => type));
  return {
    files: change.files.length,
    against: targets.length,
    of: types.length === 1 ? types[0]! : 'requirement',
    specs: specs.length,
    formats: unique(specs.flatMap((id) => graph.get(id)?.format ?? [])),
  };
}

export async function describeTouched(
  change: ChangeSet,
  results: TestResults | undefined,
): Promise<Pick<Report, 'touched' | 'unlinked' | 'checked'>> {
  const { touched, unlinked } = await touchedBy(change);
  const checked = { ...countChecked(change), test_results: results?.cases?.length };
  if (touched.length === 0) return { touched, unlinked, checked };

  const evidence = await evidenceOf(change, results?.cases);
  const edits = await describeEdits(change, touched);
  const files = touched.some(({ tests }) => tests.length > 0) ? await editedCode(change) : [];
  // Without all the tests, nobody can say that a scenario has none.
  const requirements = evidence.isWhole ? requirementsOfChange(change) : [];
  const scenarios = new Map(requirements.map(({ id, scenarioNames }) => [id, scenarioNames]));
  const described = touched.map((entry) => ({
    ...entry,
    label: change.head.graph.get(entry.node)?.label,
    edit: edits.get(entry.node),
    tests: evidence.testsOf(entry, files),
    scenarios: scenarios.get(entry.node)?.length ? scenarios.get(entry.node) : undefined,
  }));
  return { touched: described, unlinked, checked };
}
