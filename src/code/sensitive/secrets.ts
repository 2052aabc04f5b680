import { lintSource } from '@secretlint/core';
import { secretLintProfiler } from '@secretlint/profiler';
import { rules as recommended } from '@secretlint/secretlint-rule-preset-recommend';
import type { SensitiveMatch } from './match.js';

const PREFIX = '@secretlint/secretlint-rule-';

// Each scan would leave timing entries behind, which a server would collect for ever.
secretLintProfiler.mark = (): void => {};

// This rule obeys a `secretlint-disable` comment in the scanned text.
const rules = recommended
  .filter(({ meta }) => meta.id !== `${PREFIX}filter-comments`)
  .map((rule) => ({ id: rule.meta.id, rule }));

export async function findSecrets(content: string, path: string): Promise<SensitiveMatch[]> {
  // Some rules go by the file's name. Told of a `.p12` file, one would read that path from this machine's disk.
  const filePath = path.slice(path.lastIndexOf('/') + 1);
  const ext = /\.[^.]+$/.exec(filePath)?.[0] ?? '';
  const { messages } = await lintSource({
    source: { content, filePath, ext: ext === '.p12' ? '' : ext, contentType: 'text' },
    options: { config: { rules } },
  });
  return messages.map(({ ruleId, range: [start, end] }) => ({
    what: `a secret (${ruleId.replace(PREFIX, '')})`,
    offset: start,
    value: content.slice(start, end),
  }));
}
