// Intend: intents that call one another, compiled to TypeScript. Read from its description alone.
import { quoted } from '../../model/finding.js';
import { dotIntentFiles } from '../shared/dot-intent.js';
import { Draft, THIS_SPEC } from '../shared/draft.js';
import { fileSpec } from '../shared/folder-spec.js';
import { mergeReadings, type Format, type Reading } from '../format.js';
import { withoutExtension } from '../../model/paths.js';
import type { Source } from '../source.js';
import { INTEND, readIntendFile, type IntendFile } from './file.js';

// Intents may call each other in a circle, and a cycle of edges below 1 never blocks.
const CALL_CONFIDENCE = 0.9;

const specId = (path: string): string => `${INTEND}:${withoutExtension(path)}`;

function linked(source: Source, file: IntendFile, files: Map<string, IntendFile>): Reading {
  const draft = new Draft(INTEND, file.path);
  // An imported function is a name in scope that is no node.
  const inScope = new Map<string, string | undefined>(
    file.nodes.filter(({ kind }) => kind === 'intent').map((node) => [node.title, node.id]),
  );
  const codePaths: string[] = [];
  for (const { names, from, line } of file.imports) {
    const isIntent = from.endsWith('.intent');
    for (const { own, local } of names) inScope.set(local, isIntent ? `${specId(from)}#${own}` : undefined);
    if (!isIntent) {
      codePaths.push(
        ...[from, `${from}.ts`, from.replace(/\.js$/, '.ts'), `${from}/index.ts`]
          .filter((path) => source.has(path))
          .slice(0, 1),
      );
      continue;
    }
    draft.link('depends_on', THIS_SPEC, specId(from), line, CALL_CONFIDENCE);
    if (!source.has(from))
      draft.report('missing-import', line, `${quoted(from)} is imported, but does not exist.`, 'Correct the path.');
    for (const { own } of names.filter((name) => files.get(from)?.exported.includes(name.own) === false)) {
      draft.report(
        'missing-import',
        line,
        `${quoted(from)} does not export ${quoted(own)}.`,
        'Export it there, or correct the name.',
      );
    }
  }
  for (const { caller, name, line } of file.calls) {
    const callee = inScope.get(name);
    if (callee) draft.link('depends_on', caller, callee, line, CALL_CONFIDENCE);
    if (!inScope.has(name))
      draft.report(
        'unresolved-call',
        line,
        `${quoted(name)} is called, but is neither declared nor imported.`,
        'Import it, or correct the name.',
      );
  }
  return fileSpec(INTEND, withoutExtension(file.path), {
    ...file,
    ...mergeReadings([file, draft.reading]),
    spec: { codePaths },
  });
}

async function read(source: Source): Promise<Reading> {
  const files = await source.parse(await dotIntentFiles(source, 'intend'), {
    name: 'intend-file',
    parse: readIntendFile,
  });
  return mergeReadings([...files.values()].map((file) => linked(source, file, files)));
}

export const intend: Format = {
  name: INTEND,
  checks: {
    'missing-import': { level: 'warn', firesWhen: 'An imported file does not exist.' },
    'unresolved-call': { level: 'warn', firesWhen: 'A name is called, and neither declared nor imported.' },
    'duplicate-id': 'warn',
  },
  read,
};
