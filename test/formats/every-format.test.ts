import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { FORMATS } from '../../src/formats/index.js';
import { diffGraphs } from '../../src/change/diff.js';
import { RULES } from '../../src/rules/index.js';
import { PROJECT_ROOT, type Files } from '../support/repo.js';
import { example, read } from './read.js';

const NAMES = FORMATS.map(({ name }) => name).filter((name) => name !== 'native');
const mapped = (files: object, change: (text: string, path: string) => [string, string | Buffer]) =>
  Object.fromEntries(Object.entries(files).map(([path, text]) => change(String(text), path)));

const SAVED_AS: Record<string, (text: string) => string | Buffer> = {
  'a byte-order mark and CRLF': (text) => `\ufeff${text.replaceAll('\n', '\r\n')}`,
  'UTF-16': (text) => Buffer.from(`\ufeff${text}`, 'utf16le'),
  'Windows-1252': (text) => (/[^\0-\xff]/.test(text) ? text : Buffer.from(text, 'latin1')),
};

describe.each(NAMES)('%s', (format) => {
  test('its example is read by it alone, with no finding', async () => {
    const { nodes, rules } = await read(example(format));
    expect([...new Set(nodes.map((node) => node.format))]).toEqual([format]);
    expect(rules).toEqual([]);
  });

  test.each(Object.keys(SAVED_AS))('saved with %s, it reads the same', async (way) => {
    const saved = await read(mapped(example(format), (text, path) => [path, SAVED_AS[way]!(text)]));
    expect(saved.graph.reading).toEqual((await read(example(format))).graph.reading);
  });

  test('other bullets, ticks and spacing change no meaning', async () => {
    const relaid = (text: string) =>
      text
        .replace(/^( *)- (?!id:)/gm, '$1* ')
        .replaceAll('[x]', '[X]')
        .replaceAll('\n\n', '  \n\n\n');
    const after = await read(
      mapped(example(format), (text, path) => [path, path.endsWith('.md') ? relaid(text) : text]),
    );
    const { added, removed, changed, ticked } = diffGraphs((await read(example(format))).graph, after.graph);
    expect([added, removed, changed, ticked].flat()).toEqual([]);
  });

  test('full-width colons give the same nodes and documents', async () => {
    const widened = (text: string) => {
      const [header = ''] = /^---\n.*?\n---\n/s.exec(text) ?? [];
      return header + text.slice(header.length).replaceAll(': ', '：');
    };
    const gist = async (files: Files) => {
      const { nodes, rules } = await read(files);
      return [
        rules,
        nodes.map(({ id, parent, title, status }) => [id, status, parent ?? title.replaceAll('：', ': ')]),
      ];
    };
    const wide = mapped(example(format), (text, path) => [path, path.endsWith('.md') ? widened(text) : text]);
    expect(await gist(wide)).toEqual(await gist(example(format)));
  });

  test('it is found inside a package, and can be switched off', async () => {
    const inPackage = mapped(example(format), (text, path) => [`packages/app/${path}`, text]);
    const { nodes, rules } = await read(inPackage);
    expect([nodes.length, rules]).toEqual([(await read(example(format))).nodes.length, []]);
    expect(
      (await read(inPackage, { formats: { [format]: 'off' } })).nodes.filter((node) => node.format === format),
    ).toEqual([]);
  });

  test('the docs have its row and its checks', () => {
    const docs = readFileSync(join(PROJECT_ROOT, 'docs/formats.md'), 'utf8');
    const rows = docs.split('\n').filter((line) => line.startsWith(`| \`${format}\``));
    const checks = RULES.filter(({ name }) => name.startsWith(`${format}/`)).map(({ name }) => name.split('/')[1]);
    expect(rows).not.toEqual([]);
    expect(checks.filter((check) => !rows.join().includes(`\`${check}\``))).toEqual([]);
  });
});

test('all formats in one repository give what each gives alone', async () => {
  const together = await read(Object.assign({}, ...NAMES.map((format) => example(format))));
  const alone = await Promise.all(NAMES.map((format) => read(example(format))));
  const apart = alone.flatMap(({ nodes }) => nodes.map(({ id }) => id));
  expect(together.nodes.map(({ id }) => id).sort()).toEqual(apart.sort());
});

test('files that only look like a format give nothing', async () => {
  const { nodes, rules } = await read({
    'components/Button.tsx': 'export {};\n',
    'specs/models/user_spec.rb': 'describe User do\nend\n',
    'specs/wire/spec.md': '# The wire protocol\n\n- Frames are 8 bytes.\n',
    '.github/workflows/catalog-info.yml': 'on: push\njobs: {{ broken\n',
    'skeleton/catalog-info.yaml':
      'apiVersion: backstage.io/v1alpha1\nkind: Component\nmetadata:\n  name: ${{ values.name }}\n',
    'openspec/config.yaml': 'schema: spec-driven\n',
    'openspec/project.md': '# Project\n',
    '.kiro/steering/product.md': '# Product\n',
    '.kiro/settings/templates/specs/requirements.md': '### Requirement 1\n',
    'docs/requirements.md': '### Requirement 1\n\n1. Node 20\n',
    'docs/reference/features/search.md': '# Search\n',
    'docs/specs/POLICY.json': '{ "cookies": false }',
    'docs/PRD-001-idea.md': '# An idea\n',
    'docs/guide.md': '# Guide\n\n```\n`req~sample~1`\ncodd:\n**Spec Type**: x\n**Spec Depth**: y\n```\n',
    'blog/2024-01-01-context.md': '# Post\n\n## Context\n\n## Decision\n\n## Status\n',
    'plugin.feature': '<feature id="x"/>\n',
    'locale/messages.nl': '[menu]\nopen=Openen\n',
    'model.nl': Buffer.from([0, 1, 2, 0, 0, 0, 7, 0]),
    'spec/api.spec.yaml': 'openapi: 3.1.0\n',
    'spec/001-x/status.yaml': 'ready: true\n',
  });
  expect([nodes, rules]).toEqual([[], []]);
});

test('decomposed accents and spaces that do not break change no meaning', async () => {
  const files = {
    'a.feature': 'Feature: A\n  Scenario: S\n    Given a café au lait\n',
    'adr/0001-a.md': '# A\n\n## Le café\n\nNoir.\n',
  };
  const retyped = mapped(files, (text, path) => [
    path,
    text.replace(' café', '\u00a0café'.normalize('NFD')).replace('a\u00a0', 'a '),
  ]);
  expect(diffGraphs((await read(files)).graph, (await read(retyped)).graph).changed).toEqual([]);
});

test('one unreadable file hides no other', async () => {
  const { names, graph } = await read(
    example('spec-kit', { 'specs/001-unlock/tasks.md': Buffer.from([0, 1, 2, 0, 0, 0, 7, 0]) }),
  );
  expect(names('requirement')).toHaveLength(6);
  expect(graph.diagnostics).toMatchObject([{ rule: 'unreadable-file', path: 'specs/001-unlock/tasks.md' }]);
});

test.each([
  ['kiro', '.kiro/specs/', 'fixtures/plans/'],
  ['openspec', 'openspec/', 'fixtures/plans/'],
  ['adr', 'docs/adr/', 'fixtures/plans/'],
  ['steroids', '.specs/changes/', 'fixtures/plans/'],
])('the config can point %s at a folder', async (format, from, to) => {
  const moved = mapped(example(format), (text, path) => [path.replace(from, to), text]);
  expect((await read(moved)).nodes).toEqual([]);
  expect((await read(moved, { formats: { [format]: { paths: [to] } } })).nodes).toHaveLength(
    (await read(example(format))).nodes.length,
  );
});
