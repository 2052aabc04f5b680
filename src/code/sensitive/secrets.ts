import { lintSource } from '@secretlint/core';
import { secretLintProfiler } from '@secretlint/profiler';
import { rules as recommended } from '@secretlint/secretlint-rule-preset-recommend';
import type { SensitiveMatch } from './match.js';

const PREFIX = '@secretlint/secretlint-rule-';
const REST_OF_KEY = /^[\w/+=]*/;
// The id of an access key gives a leak away. Those of accounts, users and roles are no secrets.
const ACCESS_KEY_ID = /^AKIA|^ASIA.*\d/;

// Each scan would leave timing entries behind, which a server would collect for ever.
secretLintProfiler.mark = (): void => {};

// This rule obeys a `secretlint-disable` comment in the scanned text.
const rules = recommended
  .filter(({ meta }) => meta.id !== `${PREFIX}filter-comments`)
  .map((rule) => ({ id: rule.meta.id, rule, options: { enableIDScanRule: true } }));

export async function findSecrets(content: string, path: string): Promise<SensitiveMatch[]> {
  // Some rules go by the file's name. Told of a `.p12` file, one would read that path from this machine's disk.
  const filePath = path.slice(path.lastIndexOf('/') + 1);
  const ext = /\.[^.]+$/.exec(filePath)?.[0] ?? '';
  const { messages } = await lintSource({
    source: { content, filePath, ext: ext === '.p12' ? '' : ext, contentType: 'text' },
    options: { config: { rules } },
  });
  return messages.flatMap(({ ruleId, messageId, range: [start, end] }) => {
    // One rule's range ends in the middle of its key.
    const value = content.slice(start, end) + REST_OF_KEY.exec(content.slice(end, end + 100))![0];
    const isOtherId = messageId === 'AWSAccountID' || (messageId === 'AWSAccessKeyID' && !ACCESS_KEY_ID.test(value));
    return isOtherId ? [] : [{ what: `a secret (${ruleId.replace(PREFIX, '')})`, offset: start, value }];
  });
}
