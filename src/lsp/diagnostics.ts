import { DiagnosticSeverity, Range, type Diagnostic } from 'vscode-languageserver';
import type { Intent } from '../graph/intent.js';
import { brokenTags } from '../trace/stated/broken-tags.js';
import { groupBy, oncePer } from '../model/collections.js';
import type { Finding } from '../model/report.js';
import { toFindings } from '../review/findings.js';
import { lint } from '../review/run-rules.js';
import { RULE_BOOK } from '../rules/index.js';
import { linesOf, rangeOn, tagsInText } from './mentions.js';
import type { Workspace } from './workspace.js';

const SEVERITIES = {
  block: DiagnosticSeverity.Error,
  warn: DiagnosticSeverity.Warning,
  info: DiagnosticSeverity.Information,
};
const TAG_RULE = 'dangling-trace';
const END_OF_LINE = 10_000;

// The rules about code read every source file, which is too slow for a keystroke.
const graphFindings = oncePer((intent: Intent) => lint(intent, ({ group }) => group === 'graph'));

async function tagFindings(intent: Intent, path: string, text: string): Promise<Finding[]> {
  const level = RULE_BOOK.levelOf(TAG_RULE, intent);
  if (level === 'off') return [];
  return toFindings(brokenTags(intent, await tagsInText(intent, path, text)), {
    rule: TAG_RULE,
    group: 'drift',
    level,
  });
}

function diagnosticOf(finding: Finding, lines: string[] | undefined): Diagnostic {
  const { rule, level, message, fix, line, subject, node } = finding;
  const names = [subject, node].filter((name) => name !== undefined);
  const range = lines ? rangeOn(lines, line, ...names) : Range.create(line - 1, 0, line - 1, END_OF_LINE);
  const severity = SEVERITIES[level];
  return { range, severity, code: rule, source: 'intent', message: `${message} ${fix}`, data: { subject } };
}

/** The graph's findings in every file, the broken tags in the open ones, and some `others`. */
export async function diagnosticsByPath(
  workspace: Workspace,
  others: Finding[] = [],
): Promise<Map<string, Diagnostic[]>> {
  const intent = await workspace.intent();
  const findings = [...(await graphFindings(intent)), ...others];
  const openLines = new Map<string, string[]>();
  for (const path of workspace.openPaths) {
    const text = (await workspace.textOf(path)) ?? '';
    openLines.set(path, linesOf(text));
    findings.push(...(await tagFindings(intent, path, text)));
  }
  const byPath = new Map([
    ...[...openLines.keys()].map((path): [string, Finding[]] => [path, []]),
    ...groupBy(findings, ({ path }) => path),
  ]);
  return new Map(
    [...byPath].map(([path, found]) => [path, found.map((finding) => diagnosticOf(finding, openLines.get(path)))]),
  );
}
