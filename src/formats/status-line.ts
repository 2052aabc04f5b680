import type { Node, Status } from '../model/graph.js';
import { narrow, plain } from './markdown/inline.js';
import { statusFields } from './status.js';

const COMMON_WORDS: Record<string, Status> = {
  complete: 'implemented',
  completed: 'implemented',
  done: 'implemented',
  superceded: 'superseded',
  borrador: 'draft',
  entwurf: 'draft',
  brouillon: 'draft',
  rascunho: 'draft',
  ドラフト: 'draft',
  下書き: 'draft',
  草案: 'draft',
  草稿: 'draft',
  propuesto: 'proposed',
  proposé: 'proposed',
  vorgeschlagen: 'proposed',
  提案中: 'proposed',
  aceptado: 'approved',
  aprobado: 'approved',
  accepté: 'approved',
  akzeptiert: 'approved',
  aceito: 'approved',
  承認済み: 'approved',
  承認: 'approved',
  完了: 'implemented',
  実装済み: 'implemented',
  已完成: 'implemented',
};

/** A status as people write it in prose: `✅ **Accepted** (2024-03-15)`. Its whole phrase counts, or its first word. */
export function writtenStatus(
  written: string | undefined,
  synonyms: Record<string, Status> = {},
): Pick<Node, 'status' | 'statusText'> {
  const statusText = plain(written?.slice(0, 200) ?? '');
  if (statusText === '') return {};
  const [phrase = ''] = /\p{L}[\p{L} _-]*/u.exec(narrow(statusText)) ?? [];
  const words = { ...COMMON_WORDS, ...synonyms };
  const status = [phrase.replace(/[_ -]+/g, ' '), phrase.split(' ')[0]]
    .map((word) => statusFields(word, words).status)
    .find(Boolean);
  return { status, statusText };
}
