import { lintSource } from '@secretlint/core';
import { rules as recommended } from '@secretlint/secretlint-rule-preset-recommend';
import type { SensitiveMatch } from './match.js';

const PREFIX = '@secretlint/secretlint-rule-';

// The filter rule obeys a `secretlint-disable` comment in the scanned text, so it is left out.
const config = {
  rules: recommended.filter(({ meta }) => meta.type === 'scanner').map((rule) => ({ id: rule.meta.id, rule })),
};

export async function findSecrets(text: string, path: string): Promise<SensitiveMatch[]> {
  const ext = /\.[^./]+$/.exec(path)?.[0] ?? '';
  // Given a `.p12` path, one rule would read that file from this machine's disk.
  const filePath = `scanned${ext === '.p12' ? '' : ext}`;
  const source = { content: text, filePath: /(?:^|\/)(?:package(?:-lock)?\.json|\.npmrc)$/.exec(path)?.[0] ?? filePath, contentType: 'text' } as const;
  const { messages } = await lintSource({ source: { ...source, ext: ext === '.p12' ? '' : ext }, options: { config, noPhysicFilePath: true } });
  // Each scan leaves timing entries behind, which a server would collect for ever.
  performance.clearMarks();
  performance.clearMeasures();
  return messages.map(({ ruleId, range: [start, end] }) => ({
    what: `a secret (${ruleId.replace(PREFIX, '')})`,
    offset: start,
    value: text.slice(start, end),
  }));
}
