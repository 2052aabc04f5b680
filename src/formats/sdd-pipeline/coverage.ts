// Ids that nothing uses. What a file says counts here even if the file is no node.
import { addTo } from '../../model/collections.js';
import { quoted } from '../../model/finding.js';
import type { Node } from '../../model/graph.js';
import { Draft } from '../shared/draft.js';
import type { Reading } from '../format.js';
import { Outline } from '../../parsing/markdown/outline.js';
import { inFolder } from '../../model/paths.js';
import type { Source } from '../source.js';
import { PIPELINE } from './file.js';
import { referencesIn } from './references.js';

const WRITTEN_BY_A_STAGE = /^(?:requirements|spec|test|plan|task)\//;
const TASK_LISTING = /\/TASK-(?:INDEX|ORDER)\.md$/i;
const MATRIX = /\/TRACEABILITY[^/]*$/i;

const idsIn = (lines: string[]): string[] => referencesIn(lines.join('\n')).map(({ id }) => id);
const hasUseCase = (lines: string[]): boolean => idsIn(lines).some((id) => id.startsWith('UC-'));

/** A matrix lists every id, so only its use cases are news. It has a row or a section for each requirement. */
function readMentions(text: string, path: string): { mentioned: string[]; withUseCase: string[] } {
  const outline = new Outline(text);
  const { visible, headings } = outline;
  if (!MATRIX.test(path)) return { mentioned: idsIn(visible), withUseCase: [] };
  const rows = visible.filter((line) => line.startsWith('|') && hasUseCase([line]));
  const sections = headings.filter((each) => hasUseCase(visible.slice(each.line, outline.ownSpan(each).endLine)));
  return { mentioned: [], withUseCase: idsIn([...rows, ...sections.map((each) => each.text)]) };
}

async function mentionsUnder(source: Source, root: string) {
  const prefix = inFolder(root, '');
  const paths = source
    .withExtension('.md')
    .filter((path) => path.startsWith(prefix) && WRITTEN_BY_A_STAGE.test(path.slice(prefix.length)))
    .filter((path) => !TASK_LISTING.test(path));
  const files = await source.probe(paths, { name: 'sdd-pipeline-mentions', parse: readMentions });
  const filesOf = new Map<string, string[]>();
  for (const [path, { mentioned }] of files) for (const id of mentioned) addTo(filesOf, id, path);
  return { filesOf, withUseCase: new Set([...files.values()].flatMap((file) => file.withUseCase)) };
}

export async function checkCoverage(source: Source, root: string, { nodes, edges }: Reading): Promise<Reading> {
  const draft = new Draft(PIPELINE);
  const { filesOf, withUseCase } = await mentionsUnder(source, root);
  const useCases = new Set(nodes.filter((node) => node.kind === 'UC').map((node) => node.id));
  const reached = new Set(edges.flatMap(({ src, dst }) => (useCases.has(src) ? dst : useCases.has(dst) ? src : [])));
  const linked = new Set(edges.map((edge) => edge.dst));
  const lacksUseCase = ({ id, label = '' }: Node): boolean =>
    useCases.size > 0 && label.startsWith('REQ-F-') && !reached.has(id) && !withUseCase.has(label);
  const isCited = ({ id, label = '', path }: Node): boolean =>
    linked.has(id) || (filesOf.get(label) ?? []).some((other) => other !== path);

  const hasTasks = nodes.some((node) => node.type === 'task');
  for (const node of nodes.filter(({ kind = '' }) => ['REQ', 'UC', 'INV'].includes(kind))) {
    const name = quoted(node.label!);
    if (lacksUseCase(node)) {
      const fix = 'Name it under Traceability in the use case that serves it.';
      draft.report('no-use-case', node, `No use case traces to ${name}.`, fix);
    } else if (hasTasks && !isCited(node)) {
      draft.report('never-cited', node, `Nothing cites ${name}.`, 'Name it under Refs in a task, or remove it.');
    }
  }
  return draft.reading;
}
