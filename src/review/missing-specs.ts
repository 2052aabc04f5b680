import type { ChangeSet } from '../change/change-set.js';
import { foldersSearched } from '../formats/index.js';
import type { NodeType } from '../model/graph.js';
import type { Report } from '../model/report.js';

const STATES_INTENT: NodeType[] = ['spec', 'requirement', 'adr', 'feature'];

/** Where we looked, if we found no spec. A repository with a hub keeps its specs there. */
export function missingSpecs({ head: { graph, config } }: ChangeSet): Report['no_spec'] {
  if (config.hub || STATES_INTENT.some((type) => graph.ofType(type).length > 0)) return undefined;
  return { looked_in: foldersSearched(config) };
}
