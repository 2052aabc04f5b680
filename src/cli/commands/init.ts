import type { Command } from 'commander';
import { renderSpecsFound } from '../../render/specs-found.js';
import { addCommand, type CommonOptions } from '../options.js';
import { print, printJson } from '../output.js';
import { openForWriting } from '../writable.js';

async function init(options: CommonOptions & { action?: string }): Promise<void> {
  const { ACTION_PLACEHOLDER, createFiles, initFiles, WORKFLOW_PATH } = await import('../../authoring/index.js');
  const { repository, intent } = await openForWriting(options);
  const branch = await repository.defaultBranch().catch(() => 'main');
  const trunk =
    branch === 'origin/HEAD' ? (await repository.git(['rev-parse', '--abbrev-ref', branch])).trim() : branch;
  const { created, kept } = createFiles(
    repository.dir,
    initFiles(intent, { action: options.action ?? ACTION_PLACEHOLDER, branch: trunk.replace(/^origin\//, '') }),
  );
  const { graph } = intent;
  if (options.format === 'json') {
    return printJson({
      version: '1.0',
      created,
      kept,
      formats: [...new Set([...graph.nodes.values()].map(({ format }) => format))],
    });
  }

  const steps = [
    graph.nodes.size === 0 && '`intent bootstrap` drafts a map of your components, and suggests gates.',
    graph.nodes.size > 0
      ? '`intent replay` shows what the bot would have said of your last merges.'
      : '`intent new spec COMPONENT "Title"` starts a spec.',
    !options.action &&
      created.includes(WORKFLOW_PATH) &&
      `In ${WORKFLOW_PATH}, replace OWNER with the account that holds your copy of the Action. \`npm run release\` there makes the tag \`v0\`.`,
    'Merge these files, then make `Intent` a required check.',
    '`GITHUB_TOKEN=… intent doctor` says what is still missing on GitHub.',
  ].filter(Boolean);
  print(
    [
      [...created.map((path) => `Created ${path}`), ...kept.map((path) => `Kept ${path}`)].join('\n'),
      graph.nodes.size > 0
        ? `Found, and read as they are:\n${renderSpecsFound(graph).replace(/^/gm, '  ')}`
        : 'No specs were found.',
      `Next:\n${steps.map((step, index) => `  ${index + 1}. ${step}`).join('\n')}`,
    ].join('\n\n'),
  );
}

export function registerInit(program: Command): void {
  addCommand(program, {
    usage: 'init',
    summary: 'Write the config, the templates and the workflow. Files that exist are kept.',
    examples: ['intent init', 'intent init --action my-org/intent-gate@v0'],
  })
    .option('--action <owner/repo@ref>', 'the Action that the workflow uses')
    .action(init);
}
