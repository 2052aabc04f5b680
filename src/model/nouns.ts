import type { NodeType } from './graph.js';

const NOUNS: Partial<Record<NodeType, string>> = { adr: 'ADR', slo: 'SLO', data: 'data document', doc: 'document' };

export const nounOf = (type: NodeType): string => NOUNS[type] ?? type;
