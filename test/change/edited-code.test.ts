import { expect, it } from 'vitest';
import { editedCode } from '../../src/change/edited-code.js';
import { changeOf } from '../support/change.js';

const isEdited = async (before: string, after: string) =>
  (await editedCode(await changeOf({ 'src/a.ts': before }, { 'src/a.ts': after }))).length > 0;

it.each([
  ['a line below a version bump', "use('kit@v1');\nwait(1);\n", "use('kit@v2');\nwait(2);\n"],
  ['an address', "listen('127.0.0.1');\n", "listen('0.0.0.0');\n"],
  ['a file that only now says it is generated', 'wait(1);\n', '// Do not edit.\nwait(2);\n'],
  ['a file that is emptied', 'wait(1);\n', ''],
])('counts an edit to %s', async (_, before, after) => expect(await isEdited(before, after)).toBe(true));

it.each([
  ['versions', "use('kit@v1');\nneed('1.2.3.4');\n", "use('kit@v2');\nneed('1.3.0.0');\n"],
  ['a generated file', '// Do not edit.\nwait(1);\n', '// Do not edit.\nwait(2);\n'],
  ['line ends', 'wait(1);\n', 'wait(1);\r\n'],
])('passes over an edit to %s', async (_, before, after) => expect(await isEdited(before, after)).toBe(false));
