import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { gunzipSync } from 'node:zlib';
import type { Browser, Page } from 'playwright-core';
import { afterAll, afterEach, beforeAll, describe, expect, it } from 'vitest';
import type { ViewerServer } from '../../src/viewer/server.js';
import { intent } from '../support/cli.js';
import { appending, replacing, tempDir, TestRepo } from '../support/repo.js';
import { bikeShare, gateFile, pullRequestRepo, RIDES_CODE, RIDES_SPEC } from '../support/review.js';
import { BLOCKED_CHANGE, CHROMIUM, launchChromium, serve, UNCERTAIN_EDGE } from '../support/viewer.js';

const isSkipped = !CHROMIUM && !process.env.CI;
if (isSkipped) console.warn('The viewer was not tested in a browser. Install Chromium, or set CHROMIUM_PATH.');

describe.skipIf(isSkipped)('the viewer in Chromium', () => {
  let browser: Browser;
  let page: Page;
  let pull: string;
  const servers: ViewerServer[] = [];
  const faults: string[] = [];

  async function served(dir: string, range?: string) {
    servers.push(await serve(dir, range));
    return servers.at(-1)!.url;
  }
  const sees = (text: string, within = 'main') => page.locator(within).filter({ hasText: text }).first().waitFor();
  const region = (name: string) => `section[aria-label="${name}"]`;
  const showsCards = (titles: string[]) =>
    expect
      .poll(async () => (await page.locator('.card b').allTextContents()).sort(), { timeout: 20_000 })
      .toEqual(titles);

  beforeAll(async () => {
    browser = await launchChromium();
    page = await browser.newPage({ viewport: { width: 1400, height: 900 } });
    page.setDefaultTimeout(20_000);
    page.on('pageerror', ({ message }) => faults.push(message));
    page.on('console', (message) => message.type() === 'error' && faults.push(message.text()));
    page.on(
      'request',
      (request) => /^(?:http:\/\/127\.0\.0\.1:|file:)/.test(request.url()) || faults.push(request.url()),
    );
    pull = await served(pullRequestRepo({ head: BLOCKED_CHANGE }).dir, 'main..change');
  });
  afterEach(() => expect(faults.splice(0)).toEqual([]));
  afterAll(async () => {
    await browser?.close();
    for (const server of servers) await server.close();
  });

  it('opens on the components, expands one, and keeps that in the address', async () => {
    await page.goto(pull);
    await showsCards(['Payments', 'Rentals', 'Rider app', 'Stations']);
    await page.getByRole('link', { name: 'Expand Stations' }).click();
    await page.reload();
    await showsCards(['Docks', 'Payments', 'Rentals', 'Rider app', 'Stations']);
    await page.getByRole('link', { name: 'List', exact: true }).click();
    await sees('depends on Stations', '.as-list');
  });

  it('finds, reads and moves between views by keyboard', async () => {
    await page.goto(pull);
    await page.getByLabel('Type').selectOption('spec');
    await page.keyboard.press('Escape');
    await page.keyboard.press('/');
    await page.keyboard.type('rides');
    await sees('1 result', '.finder');
    for (const key of ['ArrowDown', 'Enter']) await page.keyboard.press(key);
    await sees('A rider takes a bike from any station', '.document p');
    await sees('Rentals', region('Links'));
    await page.keyboard.press('3');
    await sees('Rider app', region('Components and documents'));
    expect(page.url()).toBe(`${pull}#/impact/SPEC-0001?q=rides&type=spec`);
  });

  it('shows a review: verdict, risks, both graphs and the changed words', async () => {
    await page.goto(`${pull}#/review`);
    await sees('Blocked: 1 problem to fix', 'h1');
    await sees('COMP-payments', region('What blocks it'));
    await sees('SPEC-0001', region('Risks'));
    expect([await page.textContent('del'), await page.textContent('ins')]).toEqual(['30', '20']);
    await sees('against 5 requirements', '.verdict');
    await sees('A bike can be reserved', region('Edited requirements'));
    const added = page.locator('.card', { hasText: 'Reservations' });
    expect(await added.getAttribute('data-look')).toBe('added');
    await page.getByRole('link', { name: 'Before', exact: true }).click();
    await added.waitFor({ state: 'detached' });
  });

  it('traces a spec, and counts coverage and drift', async () => {
    await page.goto(`${pull}#/trace/SPEC-0004`);
    await sees('API-RENTALS-V1', region('Interfaces'));
    await sees('GATE-0001', region('Gates'));
    await sees(RIDES_CODE, 'td');
    await page.goto(`${pull}#/trace/ADR-0001`);
    await sees('SPEC-0001', region('Specs'));
    const repo = new TestRepo(bikeShare);
    repo.commit(BLOCKED_CHANGE);
    repo.commit({ [RIDES_CODE]: replacing('=> holdDeposit(rider)', '=> holdDeposit(rider + 1)') });
    await page.goto(`${await served(repo.dir)}#/dashboard`);
    await sees('Components with a spec75% 3 of 4', '.tiles li');
    await sees('code, by 1 commit', region('Drift'));
  });

  it('confirms an edge into its file, and follows edits, even through a broken one', async () => {
    const repo = new TestRepo(bikeShare).write(UNCERTAIN_EDGE);
    await page.goto(await served(repo.dir));
    await page.locator('.arrow.doubt').waitFor({ state: 'attached' });
    await page.getByRole('button', { name: 'Confirm that COMP-payments depends on COMP-stations' }).click();
    await page.locator('.arrow.doubt').waitFor({ state: 'detached' });
    const file = readFileSync(join(repo.dir, 'components/payments.yaml'), 'utf8');
    expect(file).toBe(`${bikeShare['components/payments.yaml']}depends_on:\n  - COMP-stations\n`);
    repo.write({ 'components/app.yaml': 'name: [' });
    await sees('1 file cannot be read', 'header');
    repo.write({ 'components/app.yaml': 'name: Phone' });
    await sees('Phone', '.card');
  });

  it('opens on an overview where there are no components, and keeps finished changes as history', async () => {
    const requirement = (name: string) =>
      `### Requirement: ${name}\nIt SHALL work.\n\n#### Scenario: Usual\n- it works\n`;
    const repo = new TestRepo({
      'openspec/specs/holds/spec.md': `## Purpose\nNobody likes a queue.\n\n## Requirements\n${requirement('Expiry')}\n${requirement('Fees')}`,
      'openspec/changes/archive/2025-01-02-add-expiry/proposal.md': '# Add expiry\n',
      'openspec/changes/archive/2025-01-02-add-expiry/specs/holds/spec.md': `## ADDED Requirements\n${requirement('Expiry')}`,
      'openspec/changes/add-mail/proposal.md': '# Add mail\n',
      'openspec/changes/add-mail/tasks.md': '- [x] 1.1 Write\n- [ ] 1.2 Send\n',
      'src/clock.ts': '// @implements openspec:holds#Expiry\nexport const days = 3;\n',
    });
    repo.commit({ 'src/clock.ts': replacing('3', '4') });
    await page.goto(await served(repo.dir));
    await sees('Requirements with code1 stated, 0 guessed, of 2', '.tiles li');
    await sees('1 of 2 tasks', region('Open changes'));
    await sees('Expiry', region('Code that changed after its spec'));
    await page.getByLabel('Search').fill('likes a queue');
    await sees('Nobody likes a queue', '.excerpt');
    await page.keyboard.press('Enter');
    await sees('Add expiry', region('History'));
    await showsCards(['Expiry', 'Fees', 'holds']);
  });

  it('keeps a large repository to a readable picture', async () => {
    const files = Array.from({ length: 60 }, (_, n) => [
      `components/c${n}.yaml`,
      n ? 'depends_on: COMP-c0' : 'name: Hub',
    ]);
    await page.goto(await served(new TestRepo(Object.fromEntries(files)).dir));
    await sees('The 20 most central of 60 components');
    await page.locator('.card a', { hasText: 'Hub' }).click();
    await showsCards(['59 components', 'Hub']);
    await page.locator('.card a', { hasText: '59 components' }).click();
    await sees('29 more', '.card');
  });

  it('says what to do where there is nothing to show', async () => {
    const url = await served(tempDir());
    await page.goto(url);
    await sees('intent bootstrap');
    await page.goto(`${url}#/review`);
    await sees('not the top of a git repository');
    await page.goto(`${url}#/trace/SPEC-9`);
    await sees('There is no such node');
  });

  it('follows the system into the dark, and can be switched back', async () => {
    const ground = () => page.evaluate('getComputedStyle(document.documentElement).backgroundColor');
    await page.goto(pull);
    const light = await ground();
    await page.emulateMedia({ colorScheme: 'dark' });
    expect(await ground()).not.toBe(light);
    await page.getByRole('button', { name: 'Switch between light and dark' }).click();
    expect(await ground()).toBe(light);
  });

  it('works offline from one file, in which hostile text is text and a secret is masked', async () => {
    const secret = ['gho', 'Zq8'.repeat(12)].join('_');
    const markup = '</script><img src=x onerror="window.ran=1"><script>window.ran=1</script>';
    const links = '[a](javascript:window.ran=1) [b](data:text/html,x) ![c](http://127.0.0.1/c.png) [d](https://d.test)';
    const repo = pullRequestRepo({
      base: { ...bikeShare, ...gateFile([{ node: 'COMP-rentals' }], { rule: 'secrets' }) },
      head: {
        [RIDES_SPEC]: replacing('any other.', `any other. ${markup} ${links} ${secret}`),
        'components/odd.yaml': JSON.stringify({ id: '__proto__', name: markup, depends_on: ['COMP-app'] }),
        'components/payments.yaml': appending('depends_on: {id: COMP-app, confidence: 0.5}\n'),
      },
    });
    const out = join(tempDir(), 'intent.html');
    expect(await intent(['view', 'main..change', '--out', out], { cwd: repo.dir })).toMatchObject({ exit: 0 });
    const html = readFileSync(out, 'utf8');
    const packs = [...html.matchAll(/id="pack-\w+">([^<]*)/g)].map(([, pack]) =>
      gunzipSync(Buffer.from(pack!, 'base64')),
    );
    expect(packs.join()).toContain('[hidden]');
    expect(packs.join() + html).not.toContain('Zq8Zq8');

    const views = {
      explore: markup,
      'explore/COMP-payments': '50% sure',
      'impact/COMP-app': markup,
      'trace/SPEC-0001%23AC-1': 'GATE-0001',
      dashboard: 'Components with a spec',
      review: '[hidden]',
      'explore/SPEC-0001': `${markup} [a]`,
    };
    for (const [view, text] of Object.entries(views)) {
      await page.goto(`${pathToFileURL(out).href}#/${view}`);
      await sees(text);
      expect(await page.locator('#app :is(img, script, .doubt-note button)').count()).toBe(0);
    }
    const outward = await page.$$eval('a[href]:not([href^="#"])', (all) => all.map((a) => a.getAttribute('href')));
    expect([outward, await page.evaluate('window.ran')]).toEqual([['https://d.test'], undefined]);

    // The policy is the second line of defence, for markup that should ever get in.
    writeFileSync(`${out}.html`, html.replace('<body>', '<body><script>window.ran=1</script>'));
    await page.goto(`${pathToFileURL(out).href}.html`);
    await sees('Rentals');
    expect(await page.evaluate('window.ran')).toBeUndefined();
    expect(faults.splice(0)).toEqual([expect.stringContaining('Content Security Policy')]);
  });
});
