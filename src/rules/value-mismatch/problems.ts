import type { ChangeSet } from '../../change/change-set.js';
import { mayHoldValues } from '../../code/code-facts.js';
import { isSourceFile } from '../../code/languages.js';
import { readText } from '../../git/snapshot.js';
import { quoted, type Problem } from '../../model/finding.js';
import { anyGlob } from '../../model/globs.js';
import { touchedFacts } from '../../trace/stated/changed-tags.js';
import { isOwnFile } from '../../trace/stated/scan.js';
import { requirementQuote } from '../requirement-quote.js';
import { abandonedNumbers, type AbandonedNumber } from './abandoned-numbers.js';
import type { Match } from './matcher.js';
import { valueMismatches } from './mismatches.js';
import { isAboutAnotherRoute } from './routes.js';

const fixFor = (written: string): string =>
  `Keep the code to ${quoted(written)}, or change the requirement in this pull request.`;

async function problemsOfMatch({ head }: ChangeSet, { value, quantity, statement, tie }: Match): Promise<Problem[]> {
  if (quantity.unit === 'status' && tie !== 'tag') {
    const lines = (await readText(head.snapshot, value.path))?.split('\n') ?? [];
    if (isAboutAnotherRoute(statement.text, value.path, lines, value.line)) return [];
  }
  const sign = value.role === 'comparison' ? value.operator : value.role === 'definition' ? '=' : '…';
  const quote = await requirementQuote(head, statement, quantity.sentence, quantity.written);
  return [
    {
      message: `The code has ${quoted(`${value.name} ${sign} ${value.written}`)}, and ${quoted(statement.id)} says ${quote}.`,
      fix: fixFor(quantity.written),
      path: value.path,
      line: value.line,
      node: statement.proposal ?? statement.id,
      key: [value.path, value.name, value.amount, statement.id, quantity.written].join(' '),
    },
  ];
}

async function problemOfSwap(
  { head }: ChangeSet,
  { path, line, swap, requirement, stated }: AbandonedNumber,
): Promise<Problem> {
  const quote = await requirementQuote(head, requirement, stated.sentence, stated.written);
  return {
    message: `The code goes from ${quoted(swap.was)} to ${quoted(swap.is)}, and ${quoted(requirement.id)} says ${quote}.`,
    fix: fixFor(stated.written),
    path,
    line,
    node: requirement.id,
    key: [path, swap.was, swap.is, requirement.id].join(' '),
    // That this line serves the requirement is a guess.
    atMost: 'warn',
  };
}

async function mayMatchByName(change: ChangeSet): Promise<boolean> {
  const { after } = await touchedFacts(change);
  const written = [...change.diff.added, ...change.diff.changed.map((each) => each.after)];
  return (
    [...after.values()].some(({ values }) => values.length > 0) ||
    written.some(({ type, deltas }) => type === 'requirement' || deltas)
  );
}

export async function valueProblems(change: ChangeSet): Promise<Problem[]> {
  const isExempt = anyGlob(change.policy.config.exempt);
  const isJudged = (path: string): boolean =>
    mayHoldValues(path) && isOwnFile(change.policy)(path) && !isExempt(path) && !change.isIntentFile(path);
  // A script in a hidden folder may be what a spec is about.
  const isOwnTool = (path: string): boolean =>
    isSourceFile(path) && isJudged(path.replace(/^\./, '')) && !isExempt(path);
  const matches = (await mayMatchByName(change)) ? await valueMismatches(change, isJudged) : [];
  const byName = (await Promise.all(matches.map((match) => problemsOfMatch(change, match)))).flat();
  const taken = new Set(byName.map(({ path, line }) => `${path}:${line}`));
  const swaps = (await abandonedNumbers(change, (path) => isJudged(path) || isOwnTool(path))).filter(
    ({ path, line }) => !taken.has(`${path}:${line}`),
  );
  return [...byName, ...(await Promise.all(swaps.map((swap) => problemOfSwap(change, swap))))];
}
