import * as z from 'zod';
import { realPathOf } from '../git/symbolic-links.js';
import { lineFinder } from '../parsing/markdown/spans.js';
import { listOf } from '../parsing/yaml.js';
import { pathAtBase } from '../change/renames.js';
import { unique } from '../model/collections.js';
import { alreadyThere } from '../model/existing.js';
import { quoted, type Problem } from '../model/finding.js';
import { anyGlob, isUnder, literalPrefix } from '../model/globs.js';
import { GateError, settingsOf, type Check, type GateContext, type DescribedCheck } from './check.js';
import { textsToScan } from './file-texts.js';
import { compileSearch, type Search } from './safe-regex.js';

const globs = listOf(z.string()).default(['**']);
const patternSchema = z.object({
  glob: globs,
  regex: z.string().min(1),
  label: z.string().optional(),
  negate: z.boolean().default(false),
});
const settingsSchema = z.object({
  patterns: listOf(patternSchema).default([]),
  // In this older form `negate: true` means "must not match", which is what any pattern means.
  config: z.object({ paths: globs, pattern: z.string().min(1), message: z.string().optional() }).optional(),
});
type Pattern = z.infer<typeof patternSchema>;

/** A glob narrows the gate's own files. One that names a folder apart from all of them stands for itself. */
function pathsFor({ glob }: Pattern, { gate, change, files }: GateContext): string[] {
  const anywhere = glob.map((each) =>
    each.includes('/') || !each.includes('*') ? each : each.replace(/^!?/, '$&**/'),
  );
  const targets = gate.gate.appliesTo.flatMap((target) =>
    'node' in target ? (change.policy.graph.get(target.node) ?? []) : [],
  );
  const hasOnlyNodeTargets = targets.length > 0 && targets.length === gate.gate.appliesTo.length;
  const targetFolders = targets.flatMap((node) => [node.path, ...(node.codePaths ?? [])]).map(literalPrefix);
  const isApart = (each: string): boolean =>
    hasOnlyNodeTargets &&
    targetFolders.every((folder) => !isUnder(folder, literalPrefix(each)) && !isUnder(literalPrefix(each), folder));
  const [matches, standsAlone] = [anyGlob(anywhere), anyGlob(anywhere.filter(isApart))];
  const covered = new Set(files);
  // A gate's own file holds its pattern.
  const ownFile = [gate.path, realPathOf(change.policy.snapshot, gate.path)];
  return change.files
    .filter(
      (file) => !ownFile.includes(file.path) && matches(file.path) && (covered.has(file) || standsAlone(file.path)),
    )
    .map(({ path }) => path);
}

/** The matched text is never quoted: patterns often look for secrets. */
function problemsIn(
  texts: Map<string, string>,
  { regex, label, negate }: Pattern,
  search: Search,
): (Problem & { key: string })[] {
  const lead = label ? `${label.replace(/[.:]\s*$/, '')}: ` : '';
  return [...texts].flatMap(([path, text]) => {
    const offsets = search(text);
    if (negate) {
      const message = `${lead}nothing in ${quoted(path)} matches ${quoted(regex)}.`;
      return offsets.length > 0
        ? []
        : [{ message, fix: 'Add what the pattern asks for.', path, line: 1, key: `${regex} ${path}` }];
    }
    if (offsets.length === 0) return [];
    const lines = text.split('\n');
    return unique(offsets.map(lineFinder(text))).map((line) => ({
      message: `${lead}${lead ? 'this' : 'This'} line matches ${quoted(regex)}.`,
      fix: 'Change the line so that it no longer matches.',
      path,
      line,
      key: `${regex} ${lines[line - 1]!.replace(/\s+/g, '')}`,
    }));
  });
}

const runPattern: Check = async (context) => {
  const { patterns, config } = settingsOf(context, settingsSchema);
  if (config) patterns.push({ glob: config.paths, regex: config.pattern, label: config.message, negate: false });
  if (patterns.length === 0) throw new GateError('it has no `patterns`');

  const { base, head } = context.change;
  const problems: Problem[][] = [];
  for (const each of patterns) {
    const search = compileSearch(each.regex);
    const paths = pathsFor(each, context);
    const after = problemsIn(await textsToScan(head.snapshot, paths, 'head'), each, search);
    const before = after.length > 0 ? problemsIn(await textsToScan(base.snapshot, paths, 'base'), each, search) : [];
    // A file that lacks a match is the same file under a new name.
    const existing = alreadyThere(before, after, ({ key, path }) =>
      each.negate ? pathAtBase(context.change, path) : key,
    );
    problems.push(after.map((problem) => ({ ...problem, existing: existing.has(problem) })));
  }
  return { problems: problems.flat() };
};

export const pattern: DescribedCheck = {
  failsWhen: 'A new line matches a pattern or, with `negate`, a changed file has no match.',
  why: "A house rule that a search can check should not cost a reviewer's time.",
  run: runPattern,
};
