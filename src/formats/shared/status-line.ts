import { once } from '../../model/collections.js';
import type { Node, Status } from '../../model/graph.js';
import { fieldNamed, headerFields, STATUS_LABELS } from '../../parsing/markdown/fields.js';
import { narrow, plain } from '../../parsing/markdown/inline.js';
import type { Outline } from '../../parsing/markdown/outline.js';
import type { Span } from '../../parsing/markdown/spans.js';
import { statusFields } from './status.js';

const WORDS_BY_STATUS: [Status, string][] = [
  ['draft', 'borrador entwurf brouillon rascunho bozza черновик ドラフト 下書き 草案 草稿 초안'],
  [
    'proposed',
    'propuesto propuesta proposto proposta proposé proposée vorgeschlagen предложено предложен 提案 提案中 提议 제안 제안됨',
  ],
  [
    'approved',
    'aceptado aceptada aprobado aprobada aceito aceita aprovado aprovada accepté acceptée accettato accettata',
  ],
  ['approved', 'akzeptiert angenommen принято принят принята утверждено'],
  ['approved', '承認 承認済 承認済み 採用 採用済み 採択 接受 已接受 采纳 已采纳 已採納 승인 승인됨 채택 채택됨'],
  [
    'implemented',
    'complete completed done implementado implementada completado concluído реализовано 完了 実装済み 已完成 완료',
  ],
  ['rejected', 'rechazado rechazada rejeitado rejeitada rejeté rejetée abgelehnt отклонено 却下 已拒绝'],
  [
    'superseded',
    'superceded reemplazado reemplazada substituído substituída remplacé remplacée ersetzt заменено 대체됨',
  ],
  ['deprecated', 'obsoleto obsoleta obsolète veraltet устарело 非推奨 廃止 已废弃 폐기'],
];
const commonWords = once(() =>
  Object.fromEntries(WORDS_BY_STATUS.flatMap(([status, words]) => words.split(' ').map((word) => [word, status]))),
);

/** A status as people write it in prose: `✅ **Accepted** (2024-03-15)`. Its whole phrase counts, or its first word. */
export function writtenStatus(
  written: string | undefined,
  synonyms: Record<string, Status> = {},
): Pick<Node, 'status' | 'statusText'> {
  const statusText = plain(written?.slice(0, 200) ?? '');
  if (statusText === '') return {};
  const [phrase = ''] = /\p{L}[\p{L} _-]*/u.exec(narrow(statusText)) ?? [];
  const words = { ...commonWords(), ...synonyms };
  const status = [phrase.replace(/[_ -]+/g, ' '), phrase.split(' ')[0]]
    .map((word) => statusFields(word, words).status)
    .find(Boolean);
  return { status, statusText };
}

/** The status in a line such as `**Status:** Draft` above the first section, and the lines that say nothing else. */
export function headerStatus(
  outline: Outline,
  synonyms?: Record<string, Status>,
): { fields: Pick<Node, 'status' | 'statusText'>; lines: Span[] } {
  const field = fieldNamed(headerFields(outline), ...STATUS_LABELS);
  return { fields: writtenStatus(field?.value, synonyms), lines: field && !field.sharesLine ? [field] : [] };
}
