import type { SchemaStep } from '../../code/sql-schema.js';
import { REDKEY } from '../../formats/redkey/files.js';
import { rootOf } from '../../formats/redkey/index.js';
import type { ChangeSet } from '../../change/change-set.js';
import type { Intent } from '../../graph/intent.js';
import { groupBy } from '../../model/collections.js';
import { quoted, type Problem } from '../../model/finding.js';
import { isUnder } from '../../model/globs.js';
import type { Node } from '../../model/graph.js';
import type { Rule } from '../rule.js';

const MIGRATION = /(?<!(?:^|[._/-])(?:down|rollback|undo))\.sql$/i;

const nameOf = ({ table, column }: SchemaStep): string => (column ? `${table}.${column}` : table);

/** Where the pull request's SQL leaves each table and column that it touches. */
async function outcomesOf(change: ChangeSet, paths: string[]): Promise<(SchemaStep & { path: string })[]> {
  const parser = { name: 'sql-schema', parse: (await import('../../code/sql-schema.js')).schemaSteps };
  const stepsIn = async ({ cache, snapshot }: Intent) => (await cache.parse(snapshot, paths, parser)).values;
  const [before, after] = await Promise.all([stepsIn(change.base), stepsIn(change.head)]);
  const keyOf = (step: SchemaStep): string => `${nameOf(step)} ${step.exists}`;
  // Taken from all the files, so that a statement that only moves is no change.
  const known = new Set([...before.values()].flat().map(keyOf));
  const steps = [...after].flatMap(([path, own]) => own.map((step) => ({ ...step, path })));
  return [...groupBy(steps, nameOf).values()].map((all) => all.at(-1)!).filter((step) => !known.has(keyOf(step)));
}

function disagreement(step: SchemaStep & { path: string }, tables: Node[]): Problem[] {
  const table = tables.find(({ title }) => title.toLowerCase() === step.table);
  if (step.column && !table) return [];
  const isListed = step.column ? new RegExp(`\\bname: ${step.column}\\b`, 'i').test(table!.text!) : table !== undefined;
  if (isListed === step.exists) return [];
  const what = `${step.column ? 'column' : 'table'} ${quoted(nameOf(step))}`;
  return [
    {
      message: step.exists
        ? `This adds the ${what}, which the blueprint does not list.`
        : `This removes the ${what}, which the blueprint still lists.`,
      fix: `Make the same change in ${quoted((table ?? tables[0]!).path)}.`,
      path: step.path,
      line: step.line,
      node: table?.id,
      key: nameOf(step),
    },
  ];
}

/** A blueprint is often written first, so what counts is that it agrees, not that it changes in this pull request. */
export const schemaWithoutBlueprint: Rule = {
  name: `${REDKEY}/schema-without-blueprint`,
  firesWhen: 'A `.sql` file changes a table or column on which the blueprint disagrees.',
  why: 'Whoever works from the blueprint gets the schema wrong.',
  level: 'info',
  group: 'drift',
  async onChange(change) {
    const all = change.head.graph
      .ofType('interface')
      .filter(({ format, kind }) => format === REDKEY && kind === 'table');
    const projects = groupBy(all, ({ path }) => rootOf(path));
    if (projects.size === 0) return [];
    const deepestFirst = [...projects.keys()].sort((a, b) => b.length - a.length);
    const migrations = change
      .codeFiles()
      .map(({ path }) => path)
      .filter((path) => MIGRATION.test(path));
    const problems: Problem[] = [];
    for (const [root, paths] of groupBy(migrations, (path) => deepestFirst.find((each) => isUnder(path, each)))) {
      if (root === undefined) continue;
      for (const step of await outcomesOf(change, paths.sort()))
        problems.push(...disagreement(step, projects.get(root)!));
    }
    return problems;
  },
};
