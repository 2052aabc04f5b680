import type { SensitiveMatch } from '../code/sensitive/match.js';
import { findPersonalData } from '../code/sensitive/personal-data.js';
import { lineFinder } from '../parsing/markdown/spans.js';
import type { Snapshot } from '../git/snapshot.js';
import { digest } from '../model/digest.js';
import { alreadyThere } from '../model/existing.js';
import type { Check, GateContext, CheckResult, DescribedCheck } from './check.js';
import { textsToScan } from './file-texts.js';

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

/** Whole files are scanned, since a private key spans lines, and what the merge base has too does not count. */
async function scan({ change, files }: GateContext, scanner: Scanner, fix: string): Promise<CheckResult> {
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
  return { problems };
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
