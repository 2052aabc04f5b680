// spec-workflow-mcp keeps Kiro's three files in `.spec-workflow/specs/<name>/`.
import { groupBy } from '../../model/collections.js';
import { folderOf, inFolder, nameOf } from '../../model/paths.js';
import { mergeReadings, withoutGates, type Reading } from '../format.js';
import { Draft } from '../shared/draft.js';
import { fileIn, folderSpec, parsedOf, parserByFileName, PROSE_PAGE, type Page } from '../shared/folder-spec.js';
import { ownFiles, specNames } from '../shared/own-files.js';
import { pathsIn } from '../shared/task-words.js';
import type { Source } from '../source.js';
import { KIRO, readRequirements, titleOf } from './requirements.js';
import { linkCitations, readTasks } from './tasks.js';

const IN_WORKFLOW = /(?:^|\/)\.spec-workflow\/specs\/[^/]+\/[^/]+$/i;
// `_Leverage:` names code that is there already, and `_Prompt:` is for the agent.
const NOT_ITS_CODE =
  /[_*]{1,2}(?:Leverage|Prompt)[_*]{0,2} ?[:：].*?(?= - [_*]{0,2}[A-Z][\w() ]{1,20}[_*]{0,2} ?[:：]|$)/gs;

function readWorkflowTasks(text: string, path: string): Page {
  const page = readTasks(text, path);
  const nodes = page.nodes.map((task) => ({ ...task, codePaths: pathsIn(task.text!.replace(NOT_ITS_CODE, '')) }));
  return { ...page, nodes };
}

const READERS = new Map<string, (text: string, path: string) => Page>([
  ['requirements.md', readRequirements],
  ['design.md', (text, path) => PROSE_PAGE.parse(text, path) as Page],
  ['tasks.md', readWorkflowTasks],
]);
const workflowPage = parserByFileName('kiro-workflow-page', READERS);

/** `kiroNames` holds the name of each folder that is read already. Those keep their names. */
export async function readWorkflowSpecs(source: Source, kiroNames: Map<string, string>): Promise<Reading> {
  const paths = source
    .named(...READERS.keys())
    .filter((path) => IN_WORKFLOW.test(path) && !kiroNames.has(folderOf(path)));
  const taken = new Set(kiroNames.values());
  const specs = [...groupBy(ownFiles(source, paths), folderOf)].map(([folder, inside]) => {
    const scope = inside[0]!.replace(IN_WORKFLOW, '');
    const files = [...READERS.keys()].flatMap((name) => fileIn(folder, inside, name) ?? []);
    const isTaken = taken.has(nameOf(folder)) || taken.has(inFolder(scope, nameOf(folder)));
    return { folder, files, scope, name: (isTaken ? '.spec-workflow/' : '') + nameOf(folder) };
  });
  const parsed = await source.parseOrWarn(
    specs.flatMap(({ files }) => files),
    workflowPage,
  );
  const reading = mergeReadings(
    [...specNames(specs)].map(([{ folder, files }, name]) => {
      const pages = parsedOf(parsed, files);
      const across = new Draft(KIRO);
      linkCitations(
        across,
        pages.flatMap((page) => page.nodes),
      );
      const fields = { title: titleOf(pages[0], folder), aliases: [nameOf(folder)] };
      return folderSpec({ id: `${KIRO}:${name}`, format: KIRO, folder, files, pages, across: across.reading, fields });
    }),
  );
  return source.config.formats[KIRO] === undefined ? withoutGates(reading) : reading;
}
