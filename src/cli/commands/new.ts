import { realpathSync } from 'node:fs';
import { relative, resolve, sep } from 'node:path';
import { Argument, type Command } from 'commander';
import type * as Authoring from '../../authoring/index.js';
import { componentsAt } from '../../graph/components.js';
import type { Intent } from '../../graph/intent.js';
import { nearestPaths, noSuchFile } from '../../graph/places.js';
import { CannotJudge } from '../../model/errors.js';
import { oneLine } from '../../render/escape.js';
import { addCommand, type CommonOptions } from '../options.js';
import { print, printJson } from '../output.js';
import { openForWriting } from '../writable.js';

type Plan = (
  authoring: typeof Authoring,
  intent: Intent,
  root: string,
) => Authoring.NewNode | Promise<Authoring.NewNode>;

async function create(options: CommonOptions, plan: Plan): Promise<void> {
  const authoring = await import('../../authoring/index.js');
  const { repository, intent } = await openForWriting(options);
  const file = await plan(authoring, intent, repository.dir);
  if (authoring.createFiles(repository.dir, [file]).kept.length > 0)
    throw new CannotJudge(`${file.path} exists, and was left as it is.`);
  if (options.format === 'json') printJson({ version: '1.0', id: file.id, path: file.path });
  else print(oneLine(`Created ${file.id} in ${file.path}`));
}

/** A path from where the user stands, or else from the root. */
function inRepository(intent: Intent, root: string, written: string): string {
  const candidates = [resolve(realpathSync.native('.'), written), resolve(root, written)].map((file) =>
    relative(root, file).split(sep).join('/'),
  );
  const path = candidates.find((candidate) => intent.snapshot.files.has(candidate));
  if (path === undefined) {
    const nearest = nearestPaths(intent, candidates[0]!);
    throw new CannotJudge(
      nearest.length > 0 ? noSuchFile(written, nearest) : `${written} is no file of this repository. Copy it in first.`,
    );
  }
  return path;
}

export function registerNew(program: Command): void {
  const parent = program
    .command('new')
    .description('Start a spec, decision, component, interface or gate under the next free id.');
  for (const kind of ['spec', 'adr', 'risk', 'rollout', 'slo', 'runbook'] as const) {
    addCommand(parent, {
      usage: `${kind} <COMPONENT> <TITLE>`,
      summary: `Start a document from the ${kind} template.`,
      examples: [`intent new ${kind} users "Sign in by link"`],
    }).action((component: string, title: string, options: CommonOptions) =>
      create(options, ({ newDocument }, intent) => newDocument(intent, kind, component, title)),
    );
  }

  addCommand(parent, {
    usage: 'component <NAME>',
    summary: 'Add a component.',
    examples: ['intent new component users --paths "services/users/**" --owners @org/identity'],
  })
    .option('--paths <globs...>', 'its code')
    .option('--owners <names...>', 'who approves its intent')
    .action((name: string, options: CommonOptions & { paths?: string[]; owners?: string[] }) =>
      create(options, ({ newComponent }, intent) => newComponent(intent, name, options)),
    );

  addCommand(parent, {
    usage: 'interface',
    summary: 'Add an interface.',
    examples: ['intent new interface api "User" --from openapi.yaml'],
  })
    .addArgument(new Argument('<KIND>').choices(['api', 'event', 'schema', 'proto']))
    .argument('<TITLE>')
    .option('--from <files...>', 'its contract, which stays where it is')
    .action((kind: Authoring.InterfaceKind, title: string, options: CommonOptions & { from?: string[] }) =>
      create(options, ({ newInterface, freeInterfaceId }, intent, root) => {
        const contracts = (options.from ?? []).map((written) => inRepository(intent, root, written));
        const [provider] = contracts.flatMap((path) => componentsAt(intent.graph, path));
        return newInterface(intent, freeInterfaceId(intent, kind, title), title, { contracts, provider: provider?.id });
      }),
    );

  addCommand(parent, {
    usage: 'gate <KIND> <TARGET> [VALUES...]',
    summary: 'Add a gate. The target is an id, a type such as `spec`, a glob, or `all`.',
    examples: [
      'intent new gate openapi-break API-USER-V1',
      'intent new gate forbidden-imports web moment --warn',
      'intent new gate command users -- npm test',
    ],
  })
    .option('--warn', 'warn, and do not block')
    .action((kind: string, target: string, values: string[], options: CommonOptions & { warn?: boolean }) =>
      create(options, ({ newGate }, intent) =>
        newGate(intent, { kind, target, values, mode: options.warn ? 'warn' : 'block' }),
      ),
    );
}
