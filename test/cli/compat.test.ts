import { mkdirSync, symlinkSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { intent } from '../support/cli.js';
import { tempDir } from '../support/repo.js';

function folderWith(files: Record<string, string>) {
  const dir = tempDir();
  for (const [path, text] of Object.entries(files)) {
    mkdirSync(dirname(join(dir, path)), { recursive: true });
    writeFileSync(join(dir, path), text);
  }
  return dir;
}

const compat = (cwd: string, ...args: string[]) => intent(['compat', ...args], { cwd });
const referring = '{ "type": "array", "items": { "$ref": "../id.json" } }';

describe('intent compat', () => {
  it('follows a reference to a folder above, and gives paths from the new file', async () => {
    const cwd = folderWith({
      'old/a/s.json': referring,
      'new/a/s.json': referring,
      'old/id.json': '{}',
      'new/id.json': '{\n"type": "string"}',
    });
    const { exit, stdout } = await compat(cwd, 'old/a/s.json', 'new/a/s.json', '--format', 'json');
    expect([exit, JSON.parse(stdout)]).toMatchObject([
      1,
      { breaking: true, changes: [{ path: '../id.json', line: 2 }] },
    ]);
  });

  it('follows neither a path nor a link out of the repository', async () => {
    const schema = '{ "properties": { "a": { "$ref": "../id.json" }, "b": { "$ref": "../repo/up/id.json" } } }';
    const cwd = folderWith({ 'repo/.git/HEAD': '', 'repo/s.json': schema, 'id.json': '{}' });
    symlinkSync(cwd, join(cwd, 'repo/up'));
    const { exit, stdout } = await compat(cwd, 'repo/s.json', 'repo/s.json');
    expect([exit, stdout.match(/not-checked/g)?.length]).toEqual([0, 2]);
  });

  it('takes two Protobuf files for versions of one, at the level given', async () => {
    const cwd = folderWith({
      'v1.proto': 'message A { optional string a = 1; }',
      'v2.proto': 'message A { optional string b = 1; }',
    });
    expect(await compat(cwd, 'v1.proto', 'v2.proto')).toMatchObject({
      exit: 1,
      stdout: expect.stringContaining('1 breaking change, 0 risky'),
    });
    expect(await compat(cwd, 'v1.proto', 'v2.proto', '--level', 'wire')).toMatchObject({ exit: 0 });
  });

  it('compares every kind of contract in two folders', async () => {
    const cwd = folderWith({
      'old/s.graphql': 'type Q { a: Int }',
      'new/s.graphql': 'type Q { b: Int }',
      'old/api.yaml': 'openapi: 3.1.0',
    });
    const { stdout } = await compat(cwd, 'old', 'new', '--format', 'json');
    expect(JSON.parse(stdout).changes.map(({ rule }: any) => rule)).toEqual([
      'contract-removed',
      'graphql-field-removed',
      'graphql-added',
    ]);
  });

  it.each([
    [['good.yaml', 'bad.yaml'], 'bad.yaml:2: It is not valid YAML'],
    [['bad.yaml', 'good.yaml'], 'bad.yaml:2: It is not valid YAML'],
    [['good.yaml', 'gone.yaml'], 'gone.yaml: there is no such file'],
    [['good.yaml', '.'], 'two files or two folders'],
    [['other.yaml', 'other.yaml'], '--as'],
  ])('cannot judge %j', async (args, says) => {
    const cwd = folderWith({
      'good.yaml': 'openapi: 3.1.0',
      'bad.yaml': 'openapi: 3.1.0\na: b: c',
      'other.yaml': 'a: 1',
    });
    expect(await compat(cwd, ...args)).toMatchObject({ exit: 2, stdout: '', stderr: expect.stringContaining(says) });
  });
});
