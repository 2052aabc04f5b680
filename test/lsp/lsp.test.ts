import { execFileSync } from 'node:child_process';
import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import extractZip from 'extract-zip';
import { afterAll, beforeAll, expect, it, onTestFinished } from 'vitest';
import { TextDocument } from 'vscode-languageserver-textdocument';
import { bakery } from '../support/bakery.js';
import { Editor } from '../support/editor.js';
import { PROJECT_ROOT, tempDir, TestRepo } from '../support/repo.js';
import { bikeShare, HOLDS_SPEC, RIDES_CODE, RIDES_SPEC, specText } from '../support/review.js';

const TAGGED = `// @implements SPEC-0001#AC-1\n${bikeShare[RIDES_CODE]}`;
const applied = (text: string, edits: any[]) => TextDocument.applyEdits(TextDocument.create('', '', 1, text), edits);
let repo: TestRepo;
let editor: Editor;

beforeAll(async () => {
  repo = new TestRepo({ ...bikeShare, [RIDES_CODE]: TAGGED });
  editor = new Editor(repo.dir);
  await editor.start();
});
afterAll(() => editor.stop());

async function diagnosticsAfter(path: string, text: string, count: number) {
  const coming = editor.diagnostics(path, count);
  await editor.type(path, text);
  return coming;
}
const fixesFor = (path: string, diagnostics: object[]) =>
  editor.ask('codeAction', path, undefined, { context: { diagnostics } });

it('completes links and tags, by id and by title', async () => {
  await editor.type('notes.md', 'See [[after the ride\n[[comp-sta]]');
  expect((await editor.ask('completion', 'notes.md', [0, 20])).items[0].textEdit).toMatchObject({
    newText: 'ADR-0001]]',
    range: { start: { character: 6 } },
  });
  expect((await editor.ask('completion', 'notes.md', [1, 10])).items[0].textEdit.newText).toBe('COMP-stations');
  expect((await editor.ask('completion', 'notes.md', [0, 3])).items).toEqual([]);
  await editor.type('app/new.ts', '// @implements 2 bikes');
  expect((await editor.ask('completion', 'app/new.ts', [0, 22])).items.map(({ label }: any) => label)).toEqual([
    'SPEC-0001#AC-2',
  ]);
});

it('marks a near miss in unsaved text, and corrects it', async () => {
  const text = specText({ links: ['Depends on: [[COMP-station]]'] });
  const diagnostics = await diagnosticsAfter(HOLDS_SPEC, text, 1);
  expect(diagnostics).toMatchObject([
    { code: 'dangling-link', severity: 1, range: { start: { line: 21, character: 16 }, end: { character: 28 } } },
  ]);
  const [correction] = await fixesFor(HOLDS_SPEC, diagnostics);
  const corrected = applied(text, correction.edit.changes[editor.uri(HOLDS_SPEC)]);
  expect(corrected).toContain('[[COMP-stations]]');
  await diagnosticsAfter(HOLDS_SPEC, corrected, 0);
});

it('creates a missing node and adds a missing section', async () => {
  const text = specText({ links: ['Decided by: [[ADR-0420]]'] }).replace('## Goals', '## Aims');
  const fixes = await fixesFor(HOLDS_SPEC, await diagnosticsAfter(HOLDS_SPEC, text, 2));
  const [create, fill] = fixes.find(({ title }: any) => title === 'Create ADR-0420').edit.documentChanges;
  expect(create.uri).toBe(editor.uri('intent/rentals/adrs/ADR-0420-untitled.md'));
  const withGoals = applied(
    text,
    fixes.find(({ title }: any) => title === 'Add the section Goals').edit.changes[editor.uri(HOLDS_SPEC)],
  );

  await diagnosticsAfter(HOLDS_SPEC, withGoals, 1);
  const cleared = editor.diagnostics(HOLDS_SPEC, 0);
  repo.write({ 'intent/rentals/adrs/ADR-0420-untitled.md': fill.edits[0].newText });
  await editor.notify('workspace/didChangeWatchedFiles', { changes: [{ uri: create.uri, type: 1 }] });
  await cleared;
});

it('marks a tag that cites nothing', async () => {
  const diagnostics = await diagnosticsAfter('app/new.ts', '// @implements SPEC-0033\nexport const a = 1;\n', 1);
  expect(diagnostics).toMatchObject([{ code: 'dangling-trace', range: { start: { line: 0, character: 15 } } }]);
  expect((await fixesFor('app/new.ts', diagnostics)).map(({ title }: any) => title)).toEqual([
    'Change to SPEC-0003',
    'Create SPEC-0033',
  ]);
});

it('goes from code to its requirement, and back', async () => {
  await editor.type(RIDES_CODE);
  await editor.type(RIDES_SPEC);
  expect((await editor.ask('hover', RIDES_CODE, [0, 20])).contents.value).toContain(
    'The first 30 minutes of a ride are free.',
  );
  expect(await editor.ask('hover', RIDES_CODE, [1, 2])).toBeNull();
  const { uri, range } = await editor.ask('definition', RIDES_CODE, [0, 20]);
  expect([uri, bikeShare[RIDES_SPEC]!.split('\n')[range.start.line]]).toEqual([
    editor.uri(RIDES_SPEC),
    expect.stringContaining('30 minutes'),
  ]);
  const references = await editor.ask('references', RIDES_SPEC, [range.start.line, 8], {
    context: { includeDeclaration: false },
  });
  expect(references).toMatchObject([{ uri: editor.uri(RIDES_CODE), range: { start: { line: 0 } } }]);
});

it('formats unsaved text', async () => {
  const text = specText({ status: 'Proposed', links: ['decided by: [[adr-0001]]'] });
  await editor.type(HOLDS_SPEC, text);
  expect(applied(text, await editor.ask('formatting', HOLDS_SPEC))).toBe(
    specText({ links: ['Decided by: [[ADR-0001]]'] }),
  );
});

it("answers the extension's commands", async () => {
  const uri = editor.uri(HOLDS_SPEC);
  await editor.type(HOLDS_SPEC, specText());
  expect(await editor.request('intent/nodes', { type: 'interface' })).toEqual([
    { id: 'API-RENTALS-V1', title: 'Rentals API' },
  ]);
  expect((await editor.request('intent/newSpec', { component: 'COMP-app', title: 'Map' })).uri).toBe(
    editor.uri('intent/app/specs/SPEC-0005-map.md'),
  );
  const { changes } = await editor.request('intent/linkInterface', { uri, id: 'API-RENTALS-V1', label: 'Consumes' });
  expect(applied(specText(), changes[uri])).toBe(specText({ links: ['Consumes: [[API-RENTALS-V1]]'] }));
  expect(await editor.request('intent/impact', { uri: editor.uri(RIDES_SPEC), line: 0 })).toContain('COMP-app');
  await expect(editor.request('intent/impact', { uri: 'untitled:1', line: 0 })).rejects.toThrow(
    'not in the repository',
  );
});

it('is packed into an extension whose server starts', async () => {
  const folder = tempDir();
  execFileSync(process.execPath, [join(PROJECT_ROOT, 'scripts/pack-extension.mjs'), join(folder, 'a.vsix')], {
    stdio: 'pipe',
  });
  await extractZip(join(folder, 'a.vsix'), { dir: folder });
  const root = join(folder, 'extension');
  const { main, contributes } = JSON.parse(readFileSync(join(root, 'package.json'), 'utf8'));
  for (const path of [main, ...contributes.yamlValidation.map(({ url }: any) => url)])
    expect(existsSync(join(root, path))).toBe(true);

  const packed = new Editor(repo.dir, join(root, 'out/server/intent.cjs'));
  onTestFinished(() => packed.stop());
  await packed.start();
  await packed.type(RIDES_CODE);
  expect((await packed.ask('definition', RIDES_CODE, [0, 20])).uri).toBe(packed.uri(RIDES_SPEC));
});

it('marks unsaved code that leaves its requirement, and names what a file serves', async () => {
  const own = new Editor(new TestRepo(bakery).dir);
  onTestFinished(() => own.stop());
  await own.start();
  const coming = own.diagnostics('src/run.ts', 1);
  await own.type('src/run.ts', bakery['src/run.ts'].replace('--print-slips', '--slips'));
  expect(await coming).toMatchObject([{ code: 'name-mismatch', range: { start: { line: 1 } } }]);
  expect(await own.ask('codeLens', 'src/run.ts')).toMatchObject([
    { command: { title: expect.stringContaining('Day list') } },
  ]);
});
