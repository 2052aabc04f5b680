// An edited requirement as prose: its words, and each scenario that differs, line by line.
import { diffArrays } from 'diff';
import { groupBy } from '../../model/collections.js';
import type { Touched, Wording } from '../../model/report.js';
import { plural } from '../../model/words.js';
import { wordDiff, type WordRun } from '../word-diff.js';
import { mergedIds, type TouchedView } from './rows.js';

type Scenario = Wording['scenarios'][number];

export interface ScenarioEdit {
  /** "New scenario". */
  verb: string;
  name: string;
  steps: WordRun[][];
}

export interface RequirementEdit {
  entry: Touched;
  /** "Changed", "New". */
  verb: string;
  /** Empty where the statement stays as it is. */
  words: WordRun[];
  scenarios: ScenarioEdit[];
  /** "2 scenarios are unchanged." */
  rest?: string;
}

const VERBS = { added: 'New', changed: 'Changed', removed: 'Removed', renamed: 'Renamed', ticked: 'Ticked' };
const MOST_STEP_EDITS = 200;
/** Below this share of words in common, marks on single words are harder to read than the two texts. */
const LEAST_KEPT = 0.4;

const plain = (text: string): string => text.replaceAll('**', '');
const whole = (kind: WordRun['kind'], text: string): WordRun[] => (text ? [{ kind, text: plain(text) }] : []);
const lengthOf = (runs: WordRun[]): number => runs.reduce((sum, { text }) => sum + text.length, 0);

/** A word or two that survives between edits is a coincidence, and joins them. */
function joined(runs: WordRun[]): WordRun[] {
  const result: WordRun[] = [];
  let open = { removed: [] as string[], added: [] as string[] };
  const close = (): void => {
    result.push(...whole('removed', open.removed.join(' ')), ...whole('added', open.added.join(' ')));
    open = { removed: [], added: [] };
  };
  for (const [at, { kind, text }] of runs.entries()) {
    const isStray = kind === 'same' && open.removed.length > 0 && at < runs.length - 1 && text.length <= 8;
    if (kind === 'same' && !isStray) {
      close();
      result.push({ kind, text });
    }
    if (kind === 'removed' || isStray) open.removed.push(text);
    if (kind === 'added' || isStray) open.added.push(text);
  }
  close();
  return result;
}

/** Nothing where the two have too little in common. */
function editedWords(before: string, after: string): WordRun[] | undefined {
  const runs = joined(wordDiff(plain(before), plain(after)));
  const kept = lengthOf(runs.filter(({ kind }) => kind === 'same'));
  return kept >= LEAST_KEPT * Math.min(before.length, after.length) ? runs : undefined;
}

function editedSteps(before: string[], after: string[]): WordRun[][] {
  const parts = diffArrays(before, after, { maxEditLength: MOST_STEP_EDITS });
  if (!parts) return after.map((step) => whole('added', step));
  return parts.flatMap(({ added, removed, value }, at) => {
    if (removed) return parts[at + 1]?.added ? [] : value.map((step) => whole('removed', step));
    if (!added) return value.map((step) => whole('same', step));
    const gone = parts[at - 1]?.removed ? [...parts[at - 1]!.value] : [];
    const lines = value.flatMap((step) => {
      const match = gone.slice(0, 5).findIndex((old) => editedWords(old, step));
      if (match < 0) return [whole('added', step)];
      const passed = gone.splice(0, match + 1);
      return [...passed.slice(0, -1).map((old) => whole('removed', old)), editedWords(passed.at(-1)!, step)!];
    });
    return [...lines, ...gone.map((step) => whole('removed', step))];
  });
}

const stepsKey = ({ steps }: Scenario): string => steps.join('\n');

function scenarioEdits(before: Scenario[], after: Scenario[]): ScenarioEdit[] {
  const byName = groupBy(before, ({ name }) => name);
  const paired = after.map((scenario) => ({ scenario, old: byName.get(scenario.name)?.shift() }));
  const bySteps = groupBy([...byName.values()].flat(), stepsKey);
  const edits = paired.flatMap(({ scenario, old }): ScenarioEdit[] => {
    const { name, steps } = scenario;
    if (old && stepsKey(old) === stepsKey(scenario)) return [];
    if (old) return [{ verb: 'Changed scenario', name, steps: editedSteps(old.steps, steps) }];
    const renamed = bySteps.get(stepsKey(scenario))?.shift();
    if (renamed) return [{ verb: 'Renamed scenario', name: `${renamed.name} → ${name}`, steps: [] }];
    return [{ verb: 'New scenario', name, steps: steps.map((step) => whole('same', step)) }];
  });
  const gone = [...bySteps.values()].flat();
  return [
    ...edits,
    ...gone.map(({ name, steps }) => ({
      verb: 'Removed scenario',
      name,
      steps: steps.map((step) => whole('removed', step)),
    })),
  ];
}

function editOf(entry: Touched): RequirementEdit[] {
  const { kind, before, after } = entry.edit!;
  const verb = VERBS[kind];
  if (!after) return before ? [{ entry, verb, words: whole('removed', before.text), scenarios: [] }] : [];
  const scenarios = scenarioEdits(before?.scenarios ?? [], after.scenarios);
  if (!before)
    return [
      {
        entry,
        verb,
        words: whole('same', after.text),
        scenarios: scenarios.map((each) => ({ ...each, verb: 'Scenario' })),
      },
    ];
  const isReworded = before.text !== after.text;
  if (!isReworded && scenarios.length === 0) return [];
  const rewritten = [...whole('removed', before.text), ...whole('added', after.text)];
  const same = after.scenarios.filter((now) =>
    before.scenarios.some((old) => old.name === now.name && stepsKey(old) === stepsKey(now)),
  );
  const rest = same.length > 0 ? `${plural(same.length, 'scenario is', 'scenarios are')} unchanged.` : undefined;
  return [
    {
      entry,
      verb: VERBS.changed,
      words: isReworded ? (editedWords(before.text, after.text) ?? rewritten) : [],
      scenarios,
      rest,
    },
  ];
}

/** Where the name is the id, a new name removes one requirement and adds another. The documents' list tells that. */
function renamedIds({ touched }: TouchedView): Set<string> {
  const moved = touched.filter(({ edit }) => edit?.kind === 'added' || edit?.kind === 'removed');
  const byText = groupBy(moved, ({ spec, edit }) =>
    JSON.stringify([spec, edit!.proposal, edit!.after ?? edit!.before]),
  );
  const isRename = (same: Touched[]): boolean => same.length === 2 && same[0]!.edit!.kind !== same[1]!.edit!.kind;
  return new Set([...byText.values()].filter(isRename).flatMap((same) => same.map(({ node }) => node)));
}

/** The edited requirements, changes first. */
export function requirementEdits(report: TouchedView): RequirementEdit[] {
  const toldElsewhere = new Set([...mergedIds(report), ...renamedIds(report)]);
  const order = [VERBS.changed, VERBS.removed, VERBS.added];
  return report.touched
    .filter(({ node, edit }) => edit && !toldElsewhere.has(node))
    .flatMap(editOf)
    .sort((a, b) => order.indexOf(a.verb) - order.indexOf(b.verb));
}
