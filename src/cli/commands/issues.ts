import type { Command } from 'commander';
import { CannotJudge } from '../../model/errors.js';
import { loadFrom } from '../load.js';
import { addCommand, openRepository, type CommonOptions } from '../options.js';
import { print, printJson } from '../output.js';

async function printPlan(spec: string, options: CommonOptions): Promise<void> {
  const [{ planIssues }, { renderPlanText }] = await Promise.all([
    import('../../issues/plan.js'),
    import('../../render/issue-text.js'),
  ]);
  const plan = planIssues(await loadFrom(await openRepository(options)), spec, { withIndex: true });
  if (options.format === 'text') return print(renderPlanText(plan));
  printJson({ version: '1.0', issues: plan.issues.map(({ fingerprint, positional, ...issue }) => issue) });
}

export function registerIssues(program: Command): void {
  addCommand(program, {
    usage: 'issues <SPEC>',
    summary: 'Plan the issues that build a spec.',
    examples: ['intent issues SPEC-0042 --dry-run', 'intent issues 001-login --dry-run --format json'],
  })
    .option('--dry-run', 'print the plan, and open nothing')
    .action(async (spec: string, options: CommonOptions & { dryRun?: boolean }) => {
      if (!options.dryRun) throw new CannotJudge('Add --dry-run to see the plan.');
      await printPlan(spec, options);
    });
}
