import { lintSource } from '@secretlint/core';
import { secretLintProfiler } from '@secretlint/profiler';
import { rules as recommended } from '@secretlint/secretlint-rule-preset-recommend';
import { findLogins } from './logins.js';
import type { SensitiveMatch } from './match.js';

const PREFIX = '@secretlint/secretlint-rule-';
const REST_OF_KEY = /^[\w/+=]*/;
// The id of an access key gives a leak away. Those of accounts, users and roles are no secrets.
const ACCESS_KEY_ID = /^AKIA|^ASIA.*\d/;
// The letters of `\n` or `%20` would seem to be the start of the token that follows.
const ESCAPE = /\\(?:u[\da-f]{4}|x[\da-f]{2}|[0-7]{3}|[nrtfvb0])|%[\da-f]{2}/gi;
const BLANK = /^.{0,40}?(?:x{12}|X{12}|0{16}|\*{8}|[Yy]our[_-]?(?:[A-Za-z]+[_-])?(?:[Tt]oken|[Kk]ey)|YOUR_|EXAMPLE)/;

// Each scan would leave timing entries behind, which a server would collect for ever.
secretLintProfiler.mark = (): void => {};

// This rule obeys a `secretlint-disable` comment in the scanned text.
const rules = recommended
  .filter(({ meta }) => meta.id !== `${PREFIX}filter-comments`)
  .map((rule) => ({ id: rule.meta.id, rule, options: { enableIDScanRule: true } }));

async function findKnownForms(content: string, path: string): Promise<SensitiveMatch[]> {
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

const overlap = (a: SensitiveMatch, b: SensitiveMatch): boolean =>
  a.offset < b.offset + b.value.length && b.offset < a.offset + a.value.length;

const apartFrom = <T extends SensitiveMatch>(known: SensitiveMatch[], more: T[]): T[] =>
  more.filter((match) => !known.some((other) => overlap(match, other)));

export async function findSecrets(content: string, path: string): Promise<SensitiveMatch[]> {
  const asWritten = await findKnownForms(content, path);
  const unescaped = content.replace(ESCAPE, (escape) => ' '.repeat(escape.length));
  const afterEscapes = unescaped === content ? [] : apartFrom(asWritten, await findKnownForms(unescaped, path));
  const logins = findLogins(content);
  const harmless = logins.filter((login) => login.isHarmless);
  // A token may stand in a URL as its user, beside a harmless password. That match does not reach the password.
  const known = apartFrom(harmless, [...asWritten, ...afterEscapes]).filter(({ value }) => !BLANK.test(value));
  const passwords = logins.filter(({ isHarmless, value }) => !isHarmless && !BLANK.test(value));
  return [...known, ...apartFrom(known, passwords).map(({ what, offset, value }) => ({ what, offset, value }))];
}
