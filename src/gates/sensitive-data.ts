import type { SensitiveMatch } from '../code/sensitive/match.js';
import { findPersonalData } from '../code/sensitive/personal-data.js';
import { lineFinder } from '../parsing/markdown/spans.js';
import type { Snapshot } from '../git/snapshot.js';
import type { ChangeSet } from '../change/change-set.js';
import { writtenVersions } from '../change/earlier-versions.js';
import { uniqueBy } from '../model/collections.js';
import { quoted, type Problem } from '../model/finding.js';
import { digest } from '../model/digest.js';
import { alreadyThere } from '../model/existing.js';
import type { Check, GateContext, CheckResult, DescribedCheck } from './check.js';
import { textsToScan } from './file-texts.js';
import { coveredVersions, inSnapshots } from './history.js';

type Scanner = (text: string, path: string) => SensitiveMatch[] | Promise<SensitiveMatch[]>;
type Located = SensitiveMatch & { path: string; line: number };

async function scanFiles(
  snapshot: Snapshot,
  paths: string[],
  side: 'base' | 'head',
  scanner: Scanner,
): Promise<Located[]> {
  const found: Located[][] = [];
  for (const [path, text] of await textsToScan(snapshot, paths, side)) {
    const matches = await scanner(text, path);
    const lineAt = matches.length > 0 ? lineFinder(text) : undefined;
    found.push(matches.map((match) => ({ ...match, path, line: lineAt!(match.offset) })));
  }
  return found.flat();
}

async function scanVersions<T extends { path: string; blob: string }>(
  change: ChangeSet,
  versions: T[],
  side: 'base' | 'head',
  scanner: Scanner,
): Promise<(Located & T)[]> {
  const found: (Located & T)[][] = [];
  for (const { snapshot, held } of inSnapshots(change, versions)) {
    const matches = await scanFiles(snapshot, [...held.keys()], side, scanner);
    found.push(matches.map((match) => ({ ...match, ...held.get(match.path)! })));
  }
  return found.flat();
}

/** What a commit added and a later one took out again. `atHead` is reported already. */
async function leftInHistory({ gate, change }: GateContext, scanner: Scanner, atHead: Located[]): Promise<Problem[]> {
  const found = await scanVersions(change, await coveredVersions(gate, change), 'head', scanner);
  if (found.length === 0) return [];
  const written = await writtenVersions(change);
  const isWritten = new Set(written.map(({ blob }) => blob));
  const inherited = written.flatMap(({ path, previous: blob }) => (blob && !isWritten.has(blob) ? { path, blob } : []));
  const paths = [...change.files, ...found].map(({ path }) => path);
  const old = [
    ...(await scanVersions(change, inherited, 'base', scanner)),
    ...(await scanFiles(change.base.snapshot, paths, 'base', scanner)),
  ];
  const known = new Set([...atHead, ...old].map(({ value }) => value));
  for (const { value } of found) change.secrets.add(value);
  const added = found.filter(({ value }) => !known.has(value));
  return uniqueBy(added, ({ value }) => value).map(({ what, path, line, value, commit }) => ({
    message: `In the commit ${quoted(commit.slice(0, 7))}, this file held ${what}. It is gone now, but not from the history.`,
    fix: 'Revoke it if it is a credential, and rewrite the branch without it.',
    path,
    line,
    key: `${path} ${digest(value)}`,
  }));
}

/** Whole files are scanned, since a private key spans lines, and what the merge base has too does not count. */
async function scan(context: GateContext, scanner: Scanner, fix: string): Promise<CheckResult> {
  const { change, files } = context;
  const paths = files.map(({ path }) => path);
  const after = await scanFiles(change.head.snapshot, paths, 'head', scanner);
  // The diff of a document quotes the words that it removes, too.
  const quotedPaths = after.length > 0 ? paths : paths.filter((path) => change.isIntentFile(path));
  const before = await scanFiles(change.base.snapshot, quotedPaths, 'base', scanner);
  for (const { value } of [...before, ...after]) change.secrets.add(value);

  const existing = alreadyThere(before, after, ({ value }) => value);
  const problems = after.map((match) => ({
    message: `This line holds ${match.what}.`,
    fix,
    path: match.path,
    line: match.line,
    key: `${match.path} ${digest(match.value)}`,
    existing: existing.has(match),
  }));
  return { problems: [...problems, ...(await leftInHistory(context, scanner, after))] };
}

const runSecrets: Check = async (context) => {
  const { findSecrets } = await import('../code/sensitive/secrets.js');
  return scan(
    context,
    findSecrets,
    'Revoke it, since it is in the history now, and read the new one from the environment.',
  );
};

const runPii: Check = (context) =>
  scan(context, findPersonalData, 'Replace it with made-up data, and take it out of the history.');

export const secrets: DescribedCheck = {
  failsWhen: 'A change adds a key, a token or another credential.',
  why: 'What is merged stays in the history, for everyone who can clone it.',
  run: runSecrets,
};

export const pii: DescribedCheck = {
  failsWhen: 'A change adds a card number, a bank account, a national id or a personal e-mail address.',
  why: 'Personal data cannot be taken back out of every clone.',
  run: runPii,
};
