import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import type { Command } from 'commander';
import { findSpec } from '../../issues/find.js';
import { CannotJudge } from '../../model/errors.js';
import { oneLine } from '../../render/escape.js';
import { loadFrom } from '../../local/load.js';
import { addCommand, openRepository, type CommonOptions } from '../options.js';
import { print, printJson, printNote } from '../output.js';
import { fromWhereUserStands } from '../paths.js';

async function printPlan(spec: string, options: CommonOptions): Promise<void> {
  const [{ planIssues }, { workInCode }, { renderPlanText }] = await Promise.all([
    import('../../issues/plan.js'),
    import('../../issues/built.js'),
    import('../../render/issues/terminal.js'),
  ]);
  const repository = await openRepository(options);
  const intent = await loadFrom(repository);
  const found = findSpec(intent, fromWhereUserStands(repository, intent, spec));
  const plan = planIssues(intent, found.id, { withIndex: true, ...(await workInCode(intent, found)) });
  intent.cache.save();
  if (options.format === 'text') return print(renderPlanText(plan));
  printJson({
    version: '1.0',
    totals: plan.totals,
    issues: plan.issues.map(({ fingerprint, positional, phase_blockers, quotes, ...issue }) => issue),
  });
}

async function printWorkLeft(options: CommonOptions): Promise<void> {
  const [{ specsWithWorkLeft }, { renderWorkLeft }] = await Promise.all([
    import('../../issues/work-left.js'),
    import('../../render/issues/terminal.js'),
  ]);
  const intent = await loadFrom(await openRepository(options));
  const specs = await specsWithWorkLeft(intent);
  intent.cache.save();
  return options.format === 'json' ? printJson({ version: '1.0', specs }) : print(renderWorkLeft(specs));
}

async function writeIssues(spec: string, options: CommonOptions & { github?: string }): Promise<void> {
  const { GITHUB_TOKEN, GH_TOKEN, GITHUB_API_URL: apiUrl } = process.env;
  const token = GITHUB_TOKEN || GH_TOKEN;
  if (!token) throw new CannotJudge('Set GITHUB_TOKEN to open the issues, or add --dry-run to see the plan.');
  const { originOf, writeIssuesFromCli } = await import('../../github/issues/from-cli.js');
  const name = options.github ?? (await originOf(await openRepository(options)));
  const cacheDir = mkdtempSync(join(tmpdir(), 'intent-issues-'));
  const steps = await writeIssuesFromCli(spec, { name, token, apiUrl, cacheDir }, printNote).finally(() =>
    rmSync(cacheDir, { recursive: true, force: true }),
  );
  if (options.format === 'json') return printJson({ version: '1.0', steps });
  const lines = steps.map(({ action, url, key }) => oneLine(`${action} ${url} ${key}`));
  print(lines.join('\n') || 'The issues are in step with the spec.');
}

export function registerIssues(program: Command): void {
  addCommand(program, {
    usage: 'issues [SPEC]',
    summary:
      'Open the issues that build a spec, or bring them in step with it. With no spec, list those with work left.',
    examples: [
      'GITHUB_TOKEN=… intent issues SPEC-0042',
      'intent issues SPEC-0042 --dry-run',
      'intent issues 001-login --dry-run --format json',
    ],
  })
    .option('--dry-run', 'print the plan, and open nothing')
    .option('--github <owner/name>', 'the repository on GitHub (default: that of the remote `origin`)')
    .action((spec: string | undefined, options: CommonOptions & { dryRun?: boolean; github?: string }) => {
      if (spec !== undefined) return options.dryRun ? printPlan(spec, options) : writeIssues(spec, options);
      if (options.dryRun) return printWorkLeft(options);
      throw new CannotJudge('Name a spec. `intent issues --dry-run` lists those with work left.');
    });
}
