import { STATUSES, type Node, type Status } from '../../model/graph.js';

const APPROVED_SYNONYMS = new Set(['accepted', 'active']);

/** The two status fields of a node. `synonyms` holds a format's further words, in lower case. */
export function statusFields(
  statusText: string | undefined,
  synonyms: Record<string, Status> = {},
): Pick<Node, 'status' | 'statusText'> {
  const word = statusText?.trim().toLowerCase();
  if (!word) return {};
  if (Object.hasOwn(synonyms, word)) return { status: synonyms[word], statusText };
  const status = APPROVED_SYNONYMS.has(word) ? 'approved' : STATUSES.find((known) => known === word);
  return { status, statusText };
}

/** The status of a spec that is implemented once its work is done. */
export const statusByProgress = (isDone: boolean): Pick<Node, 'status' | 'statusIsProgress'> => ({
  status: isDone ? 'implemented' : undefined,
  statusIsProgress: true,
});
