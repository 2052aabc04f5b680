import { createHash } from 'node:crypto';
import { expect, it } from 'vitest';
import { findPersonalData } from '../../src/code/sensitive/personal-data.js';
import { findSecrets } from '../../src/code/sensitive/secrets.js';
import { appending, replacing } from '../support/repo.js';
import {
  bikeShare,
  gateFile,
  gateFindings,
  gateStatus,
  pullRequestRepo,
  reviewOf,
  reviewRepo,
  RIDES_CODE,
} from '../support/review.js';

const madeUp = (length: number) =>
  createHash('sha256').update('bike').digest('base64').replace(/\W/g, '').slice(0, length);
const [token, password] = [`ghp_${madeUp(36)}`, madeUp(16)];
const login = (scheme: string, secret: string, host: string) => `${scheme}://rides:${secret}@${host}/rides`;
const base = { ...bikeShare, ...gateFile(['COMP-rentals'], { rule: 'secrets' }) };

it.each([
  [String.raw`"user\t${token}"`, token],
  [String.raw`"\u0020${token}"`, token],
  [`?header=Bearer%20${token}`, token],
  [login('mysql+pymysql', password, 'db.internal'), password],
  [login('amqps', password, 'localhost'), password],
  [`"Data Source=db.internal;UID=rides;PWD=${password}"`, password],
  [`jdbc:sqlserver://db.internal;user=rides;password=${password}`, password],
  [`dsn: host=db.internal user=rides password=${password}`, password],
])('finds the secret in case %#', async (text, secret) => {
  expect((await findSecrets(text, 'settings.txt')).map(({ value }) => value.includes(secret))).toEqual([true]);
});

it.each([
  login('postgres', 'rides', 'db:5432'),
  login('mysql', 'root', '127.0.0.1'),
  login('mongodb', 'example', 'mongo'),
  login('postgresql+asyncpg', '${DB_PASSWORD}', 'db.internal'),
  login('redis', '<password>', 'cache.internal'),
  '"Server=localhost;User Id=sa;Password=Your_password123"',
  '"Server=db.internal;Password={0};"',
  'connect(host=settings.host, password=settings.password)',
  `ghp_${'0'.repeat(36)}`,
])('takes %s for no secret', async (text) => {
  expect(await findSecrets(text, 'settings.txt')).toEqual([]);
});

it('tells a number with a suffix from an identity number', () => {
  expect(findPersonalData('long a = 12345690L + 12345678Z;', 'A.java')).toEqual([]);
  expect(findPersonalData('String a = "12345678Z";', 'A.java')).toHaveLength(1);
});

it('scans a text with a zero byte, and no image', async () => {
  const image = Buffer.concat([Buffer.from([0, 1, 2, 3, 4, 5]), Buffer.from(` ${token}`)]);
  const report = await reviewOf({
    base,
    head: { 'services/rentals/a.ini': `\0\nkey = ${token}\n`, 'services/rentals/a.png': image },
  });
  expect(gateFindings(report)).toMatchObject([{ path: 'services/rentals/a.ini', line: 2 }]);
});

it('finds a secret in a file that came and went', async () => {
  const repo = pullRequestRepo({ base, head: { 'services/rentals/.env': `KEY=${token}\n` } });
  repo.commit({ 'services/rentals/.env': null });
  const report = await reviewRepo(repo);
  expect(gateFindings(report)).toMatchObject([{ path: 'services/rentals/.env', line: 1, level: 'block' }]);
  expect(JSON.stringify(report)).not.toContain(token);
});

it('lets a branch take out an old secret in its second commit', async () => {
  const old = { ...base, [RIDES_CODE]: `const key = '${token}';\n` };
  const repo = pullRequestRepo({ base: old, head: { [RIDES_CODE]: appending('const more = 1;\n') } });
  repo.commit({ [RIDES_CODE]: replacing(token, '') });
  expect(gateStatus(await reviewRepo(repo))).toBe('pass');
});
