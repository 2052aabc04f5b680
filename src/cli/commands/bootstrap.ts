import type { Command } from 'commander';
import type { Draft } from '../../authoring/index.js';
import { typeOfId } from '../../formats/native/ids.js';
import { modelFromEnv } from '../../gates/model-settings.js';
import { groupBy } from '../../model/collections.js';
import { CannotJudge } from '../../model/errors.js';
import { listed } from '../../model/words.js';
import { countByType } from '../../render/specs-found.js';
import { oneLine } from '../../render/escape.js';
import { block } from '../../render/text.js';
import { addCommand, type CommonOptions } from '../options.js';
import { print, printJson, showCount, wantsColour } from '../output.js';
import { openForWriting } from '../writable.js';

function draftText({ files, dependencies, attached, leftOut, unsure }: Draft, isDryRun: boolean): string {
  const options = { colour: wantsColour() };
  const uses = [...groupBy(dependencies, ({ src }) => src)].map(
    ([src, links]) => `${src} → ${links.map(({ dst }) => dst).join(', ')}`,
  );
  const served = [...groupBy(attached, ({ component }) => component)].map(
    ([component, specs]) =>
      `${component} ← ${listed(
        specs.map(({ spec }) => spec),
        4,
      )}`,
  );
  const counts = countByType(files.map(({ id }) => ({ type: typeOfId(id)! })));
  const closing = isDryRun
    ? `Would draft ${counts}. Nothing was written.`
    : `Drafted ${counts}. The gates only warn. Explore it with \`intent view\`.`;
  return [
    block(
      options,
      isDryRun ? 'Would create' : 'Created',
      files.map(({ path }) => oneLine(path)),
    ),
    block(options, 'Dependencies', uses.map(oneLine)),
    block(options, 'Your specs, which govern a component once you confirm the link', served.map(oneLine)),
    block(options, 'Left out', leftOut.map(oneLine)),
    block(options, 'Unsure', unsure.map(oneLine)),
    files.length > 0 ? closing : 'There is nothing new to draft.',
  ]
    .filter(Boolean)
    .join('\n\n');
}

async function run(options: CommonOptions & { dryRun?: boolean; summaries?: boolean }): Promise<void> {
  const { bootstrap, createFiles, writeRecord } = await import('../../authoring/index.js');
  const model = options.summaries ? modelFromEnv(process.env) : undefined;
  if (options.summaries && !model)
    throw new CannotJudge('--summaries needs a model. Set INTENT_MODEL and INTENT_MODEL_KEY.');
  const { repository, intent } = await openForWriting(options);
  const draft = await bootstrap(intent, { model, repository, onProgress: showCount('Read the imports of', 'files') });
  if (!options.dryRun && draft.files.length > 0) {
    const { kept } = createFiles(repository.dir, draft.files);
    writeRecord(repository.dir, draft.drafted);
    draft.files = draft.files.filter(({ path }) => !kept.includes(path));
    draft.unsure.push(...kept.map((path) => `${path} exists, and was left as it is.`));
  }
  intent.cache.save();
  const { files, dependencies, attached, leftOut, unsure } = draft;
  if (options.format === 'json')
    printJson({
      version: '1.0',
      files: files.map(({ id, path }) => ({ id, path })),
      dependencies,
      attached,
      left_out: leftOut,
      unsure,
    });
  else print(draftText(draft, options.dryRun ?? false));
}

export function registerBootstrap(program: Command): void {
  addCommand(program, {
    usage: 'bootstrap',
    summary: 'Draft components, interfaces, dependencies, gates and missing specs from the code.',
    examples: ['intent bootstrap --dry-run', 'intent bootstrap'],
  })
    .option('--dry-run', 'say what it would write')
    .option('--summaries', "send a few files of each component to the configured model, and add the model's guess")
    .action(run);
}
