import type { Command } from 'commander';
import { plural } from '../../model/words.js';
import { oneLine } from '../../render/escape.js';
import { addCommand, type CommonOptions } from '../options.js';
import { EXIT, print, printJson, printNote } from '../output.js';
import { openForWriting } from '../writable.js';

async function fmt(options: CommonOptions & { check?: boolean; pinIds?: boolean }): Promise<void> {
  const { formatAll, replaceFile } = await import('../../authoring/index.js');
  const { repository, intent } = await openForWriting(options);
  const { files, skipped } = await formatAll(intent, options);
  if (!options.check) for (const [path, bytes] of files) replaceFile(repository.dir, path, bytes);

  const paths = [...files.keys()];
  for (const path of skipped)
    printNote(oneLine(`${path} was left alone: formatting it would change more than its form.`));
  if (options.format === 'json') printJson({ version: '1.0', changed: paths, skipped });
  else
    print(
      [...paths.map(oneLine), `${plural(paths.length, 'file')} ${options.check ? 'to format' : 'formatted'}.`].join(
        '\n',
      ),
    );
  process.exitCode = options.check && paths.length > 0 ? EXIT.block : EXIT.pass;
}

export function registerFmt(program: Command): void {
  addCommand(program, {
    usage: 'fmt',
    summary: 'Normalise ids, front matter and links in native documents. No meaning changes.',
    examples: ['intent fmt', 'intent fmt --check', 'intent fmt --pin-ids'],
  })
    .option('--check', 'write nothing, and exit with 1 if a file would change')
    .option('--pin-ids', 'write the id of each acceptance criterion into its line')
    .action(fmt);
}
