import { expect, test } from 'vitest';
import { loadIntent } from '../../src/review/load.js';
import { memorySnapshot } from '../../src/git/snapshot.js';
import { lint } from '../../src/review/run-rules.js';
import { appending, replacing, type Files } from '../support/repo.js';
import { example, findingsIn } from './read.js';

const tagged = {
  'src/sensor.ts': '// [impl->dsn~light-sensor~1]\n// [impl -> dsn~dynamo~1]\nexport {};\n',
  'test/sensor.test.ts': '// [utest->dsn~light-sensor~1]\nexport {};\n',
};

async function linted(edits: Files) {
  const findings = await lint(await loadIntent(memorySnapshot(example('openfasttrace', { ...tagged, ...edits }))));
  return findings.map(({ rule, path }) => `${rule} ${path}`);
}

test('tags in code and tests cover the whole chain', async () => {
  expect(await linted({})).toEqual([]);
});

test('a gap is reported once, with what it leaves without deep coverage', async () => {
  const findings = await findingsIn(
    'openfasttrace',
    { 'src/sensor.ts': replacing('// [impl->dsn~light-sensor~1]\n', '') },
    tagged,
  );
  expect(findings).toMatchObject([
    {
      rule: 'openfasttrace/uncovered',
      message: '`dsn~light-sensor` needs coverage by `impl`, and has none.',
      fix: expect.stringMatching(/\[impl->dsn~light-sensor~1\].*`req~night-lights` cannot be deeply covered/),
    },
  ]);
});

test.each([
  ['a type that covers nothing here is not judged', { 'test/sensor.test.ts': null }, []],
  [
    'an outdated tag is one fault',
    { 'src/sensor.ts': tagged['src/sensor.ts'].replace('sensor~1', 'sensor~0') },
    ['dangling-trace src/sensor.ts'],
  ],
  [
    'a tag of a type that is not needed',
    { 'src/a.py': '# [itest->dsn~dynamo~1]\n' },
    ['openfasttrace/unwanted-link src/a.py'],
  ],
  [
    'samples in a guide, a string or a fixture are no faults',
    {
      'GUIDE.md':
        '// [itest->dsn~dynamo~1]\n\n`<!-- [itest->dsn~dynamo~1] -->`\n\n```\n<!-- [itest->dsn~dynamo~1] -->\n```\n',
      'src/b.ts': 'export const sample = "[itest->dsn~dynamo~1]";\n',
      'test/fixtures/a.py': '# [stest->dsn~dynamo~1]\n',
    },
    [],
  ],
  [
    'a tag covers from a Gherkin file, a template or an HTML comment',
    {
      'doc/requirements.md': appending('\n## Bell\n`req~bell~1`\n\nNeeds: impl, utest, dsn\n'),
      'bell.feature': '# [utest->req~bell~1]\nFeature: Bell\n',
      'templates/bell.html': '<!-- [impl->req~bell~1] -->\n',
      'README.md': '<!-- [dsn->req~bell~1] -->\n',
    },
    [],
  ],
])('%s', async (_, edits, expected) => {
  expect(await linted(edits)).toEqual(expected);
});

test('coverage that is handed on is needed from the next type, and cited under the handing one', async () => {
  const handedOn = {
    'doc/requirements.md': appending('\n## Bell\n`req~bell~1`\n\nNeeds: dsn\n'),
    'doc/design.md': appending('\n## No design needed\n\n- `dsn --> impl : req~bell~1`\n'),
  };
  expect(await linted(handedOn)).toEqual(['openfasttrace/uncovered doc/design.md']);
  expect(await linted({ ...handedOn, 'src/bell.ts': '// [impl->dsn~bell~1]\nexport {};\n' })).toEqual([]);
});
