import { quoted, quotedList, type Problem } from '../../model/finding.js';
import type { Graph } from '../../graph/graph.js';
import type { Intent } from '../../graph/intent.js';
import { familyOf, knowsFamily, splitName } from './tag-names.js';
import { isDeliberate, type ResolvedTag } from './resolve-tags.js';

const TASK = /^(?:task\b|\d)/i;
const NATIVE_ID = /^(?:SPEC|ADR|COMP|GATE|FEAT|CAP|RISK|SLO)-/;

/** Without the hub's specs, nobody can say that an id does not exist. */
const lacksHub = ({ config, graph, snapshot }: Intent): boolean =>
  config.hub !== undefined && [...graph.nodes.values()].every(({ path }) => snapshot.files.has(path));

/** The id is of a kind that this repository defines, and so no ticket, standard or type. */
function isOurs(graph: Graph, { id, form }: ResolvedTag): boolean {
  const { documents, local } = splitName(graph, id);
  // The tasks of an archived change are not read. A capability of the same name still answers for its requirements.
  const summaries = documents.filter(({ isSummary }) => isSummary);
  if (summaries.length > 0 && (summaries.length === documents.length || TASK.test(local))) return false;
  if (id.includes('#') && documents.length > 0) return true;
  if (documents.length > 0) return knowsFamily(graph, local) && /\d/.test(local);
  if (form === 'reference')
    return /\d|~/.test(id) && !id.includes('/') && familyOf(id) !== 'numbered' && knowsFamily(graph, id);
  // `Api.Client` is a type, and `API-CLIENT` an id.
  if (/^\p{Lu}\p{Ll}+\./u.test(id)) return false;
  return knowsFamily(graph, id) || (NATIVE_ID.test(id) && knowsFamily(graph, 'native:'));
}

function faultOf(intent: Intent, tag: ResolvedTag, graphs: Graph[]): Omit<Problem, 'path' | 'line'> | undefined {
  const { id, node, candidates, revision } = tag;
  if (node) {
    if (revision === undefined || node.revision === undefined || revision === node.revision) return undefined;
    return {
      message: `This tag cites ${quoted(`${id}~${revision}`)}, and that item is at revision ${node.revision}.`,
      fix: `Check that the code still does what the item says, then cite ${quoted(`${id}~${node.revision}`)}.`,
      node: node.id,
      key: `revision ${id} ${revision} ${node.revision}`,
    };
  }
  if (candidates.length > 1) {
    const ids = candidates.map((candidate) => candidate.id);
    return {
      message: `${quoted(id)} is ambiguous here: it could be ${quotedList(ids, 3, 'or')}.`,
      fix: `Write the whole id, such as ${quoted(ids[0]!)}.`,
      atMost: 'info',
      key: `ambiguous ${id}`,
    };
  }
  if (!graphs.some((graph) => isOurs(graph, tag)) || lacksHub(intent)) return undefined;
  const cited = id.includes('#') && !/\d/.test(id) ? (tag.phrase ?? id) : id;
  return {
    message: `This tag cites ${quoted(cited)}, which does not exist.`,
    fix: 'Correct the id, or remove the tag.',
    key: `missing ${id}`,
  };
}

/** Tags that cite nothing, several things or another revision. `earlier` knows kinds of id that are now gone. */
export function brokenTags(intent: Intent, tags: ResolvedTag[], earlier: Graph = intent.graph): Problem[] {
  return tags
    .filter((tag) => isDeliberate(tag) && !tag.isItem)
    .flatMap((tag) => {
      const fault = faultOf(intent, tag, [intent.graph, earlier]);
      return fault ? [{ ...fault, subject: tag.id, path: tag.path, line: tag.line }] : [];
    });
}
