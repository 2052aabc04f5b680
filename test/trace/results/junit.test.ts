import { mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { zipSync } from 'fflate';
import { describe, expect, it } from 'vitest';
import { LIMITS } from '../../../src/model/limits.js';
import { unpacked } from '../../../src/trace/results/archive.js';
import { resultsOnDisk } from '../../../src/trace/results/files.js';
import { readJunit } from '../../../src/trace/results/junit.js';
import { FAILURE, junitOf, testcase } from '../../support/junit.js';
import { tempDir } from '../../support/repo.js';

const XML = junitOf(testcase('a', 'prêt', FAILURE), '<testcase classname="a" name="b"/>').trim();
const read = (content: string | Buffer) => readJunit([{ name: 'out.xml', bytes: Buffer.from(content) }]);

describe('JUnit XML', () => {
  it.each([
    ['UTF-16', Buffer.from(`\ufeff${XML}`, 'utf16le')],
    ['a byte-order mark and CRLF', `\ufeff${XML.replaceAll('\n', '\r\n')}`],
    ['Latin-1', Buffer.from(XML, 'latin1')],
    ['colour codes', XML.replace('prêt', '\x1b[32mprêt&#27;[0m').replace('expected', '#x1B[1mexpected')],
  ])('reads the same with %s', async (_, content) => {
    expect(await read(content)).toEqual(await read(XML));
  });

  it('refuses a file that is cut off anywhere', async () => {
    for (let length = 0; length < XML.length; length++)
      await expect(read(XML.slice(0, length)), XML.slice(0, length)).rejects.toThrow(/`out.xml:\d+` cannot be read/);
  });

  it.each([
    ['an entity', '<!DOCTYPE a [<!ENTITY x "y">]>\n<testsuite/>', 'declares a document type'],
    ['deep nesting', '<testsuite>'.repeat(LIMITS.nesting + 1), 'nested deeper'],
    ['an element left open', '<testsuite>\n<testcase name="a">\n</testsuite>', 'out.xml:3'],
    ['other XML', '<coverage/>', 'is no JUnit XML'],
  ])('refuses %s', (_, content, said) => expect(read(content)).rejects.toThrow(said));

  it('gives back any name that is escaped', async () => {
    const escaped = (text: string) => text.replace(/[&<>"]/g, (char) => `&#${char.charCodeAt(0)};`);
    const property = fc.asyncProperty(fc.string(), async (name) => {
      expect((await read(junitOf(testcase('a', escaped(name)))))[0]!.name).toBe(name);
    });
    await fc.assert(property, { seed: 16 });
  });
});

it('takes files, folders and globs, and names one that matches nothing', async () => {
  const dir = tempDir();
  mkdirSync(join(dir, 'a/b'), { recursive: true });
  for (const path of ['a/1.xml', 'a/b/2.xml']) writeFileSync(join(dir, path), XML);
  writeFileSync(join(dir, 'a/coverage.xml'), '<coverage/>');
  const count = async (...patterns: string[]) => (await resultsOnDisk(patterns, dir)).cases!.length;
  expect([await count('a/*.xml'), await count('**/*.xml', 'a/1.xml'), await count('a')]).toEqual([2, 4, 4]);
  expect(await count(join(dir, '*/b/*.xml'))).toBe(2);
  await expect(count('a/1.xml', 'c/*.xml')).rejects.toThrow('No file of test results matches `c/*.xml`');
});

describe('an artifact', () => {
  const zipped = () => Buffer.from(zipSync({ 'a/out.xml': Buffer.from(XML), 'log.txt': Buffer.from('x') }));
  const open = (bytes: Buffer) => unpacked([{ name: 'results', bytes }]);
  const sized = (size: number) => {
    const bytes = zipped();
    bytes.writeUInt32LE(size, bytes.indexOf('PK\x01\x02') + 24);
    return bytes;
  };

  it('is a zip or the bare file', async () => {
    expect(await open(zipped())).toEqual([{ name: 'results/a/out.xml', bytes: Buffer.from(XML) }]);
    expect(await open(Buffer.from(XML))).toEqual([{ name: 'results', bytes: Buffer.from(XML) }]);
  });

  it('is refused when it is too large, lies about its size, has too many entries or is cut off', async () => {
    const crowded = zipped();
    crowded.writeUInt16LE(LIMITS.resultFiles + 1, crowded.lastIndexOf('PK\x05\x06') + 10);
    await expect(open(sized(LIMITS.resultBytes + 1))).rejects.toThrow('unpacks to more than 128 MB');
    await expect(open(sized(10))).rejects.toThrow('too many bytes');
    await expect(open(crowded)).rejects.toThrow('more than 20000 entries');
    await expect(open(zipped().subarray(0, 100))).rejects.toThrow('The artifact `results` cannot be unpacked');
  });
});
