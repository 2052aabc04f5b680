import fc from 'fast-check';
import MarkdownIt from 'markdown-it';
import { beforeAll, describe, expect, it } from 'vitest';
import type { Report, Touched } from '../../src/model/report.js';
import { renderChecks } from '../../src/render/checks.js';
import { hasSomethingToSay, renderComment } from '../../src/render/comment.js';
import { cutToBytes } from '../../src/render/escape.js';
import { renderSarif } from '../../src/render/sarif.js';
import { renderReportText } from '../../src/render/text.js';
import { appending, replacing } from '../support/repo.js';
import { HOLDS_SPEC, moreRideCode, reviewOf, RIDES_CODE, RIDES_SPEC, specText } from '../support/review.js';

const markdown = new MarkdownIt({ html: true, linkify: false });
let blocked: Report;

beforeAll(async () => {
  const head = {
    [RIDES_SPEC]: replacing('any station', 'a staffed station'),
    [RIDES_CODE]: appending("import '../payments/deposit.js';\n"),
    [HOLDS_SPEC]: specText(),
  };
  blocked = await reviewOf({ head });
});

describe('the comment', () => {
  it('says why a gate exists, and does not advise declaring an import that it forbids', () => {
    const comment = renderComment(blocked);
    expect(comment).toContain('`GATE-0002`: A bike can be rented while payments are down');
    expect(comment).toContain('1 failed, 1 passed');
    expect(blocked.findings.map(({ rule }) => rule)).toContain('undeclared-dependency');
    expect(comment).not.toContain('undeclared-dependency');
  });

  it('opens with the verdict, the reason, the fix and the way past it', () => {
    const comment = renderComment(blocked, { fileUrl: (path, line) => `https://host.test/${path}#L${line}` });
    const order = [
      'Blocked: 1 problem',
      'may not depend on',
      `(https://host.test/${RIDES_CODE}#L10)`,
      '**Fix:**',
      `/intent waive ${blocked.findings[0]!.fingerprint}`,
      '<del>any</del> <ins>a staffed</ins>',
      '```mermaid',
      'Risks',
      'Impact',
      'Gates',
    ];
    const offsets = order.map((words) => comment.indexOf(words));
    expect(offsets).not.toContain(-1);
    expect(offsets).toEqual(offsets.toSorted((a, b) => a - b));
  });

  it('is not worth posting for code that cites its spec', async () => {
    expect(hasSomethingToSay(await reviewOf({ head: moreRideCode, title: 'SPEC-0001' }))).toBe(false);
    expect(hasSomethingToSay(blocked)).toBe(true);
  });

  it('fits its budget by leaving out whole entries, and says how many', () => {
    const findings = Array.from({ length: 2000 }, () => ({ ...blocked.findings[0]!, message: '鍵'.repeat(900) }));
    const comment = renderComment({ ...blocked, findings });
    expect(Buffer.byteLength(comment)).toBeLessThanOrEqual(60_000);
    expect(comment).toMatch(/2000 problems[^]*1997 more problems[^]*and 1987 more[^]*<\/sub>$/);
  });
});

describe('hostile text', () => {
  const pieces = fc.constantFrom(
    '@team',
    '#12',
    'GH-3',
    '`',
    '``',
    '```',
    '\n',
    '\n\n',
    '<!-- intent-gate -->',
    '<img src=x>',
    '</details>',
    '[a](https://x.test)',
    'https://x.test/1',
    '|',
    '\\',
    '# ',
    '"]',
    '::error::',
    '##[group]',
    '\x1b[2J',
    ' ',
    'a',
  );
  const hostile = fc.array(pieces, { minLength: 1, maxLength: 8 }).map((parts) => parts.join(''));
  const touchedWith = (text: string, confidence: number): Touched => {
    const place = { path: text, line: 1, strength: 'inferred' as const };
    const wording = (words: string) => ({ text: words, scenarios: [{ name: text, steps: [words] }] });
    return {
      ...place,
      ...{
        node: text,
        spec: `a${text}`,
        title: text,
        label: `${text}a`,
        reason: text,
        guess: text,
        confidence,
        edited: false,
      },
      edit: { kind: 'changed', before: wording(`a ${text}`), after: wording(`${text} a ${text}`) },
      code: [place],
      tests: [{ ...place, strength: 'stated', name: text, result: 'failed' }],
      scenarios: [text],
    };
  };
  const withText = (text: string): Report => ({
    ...blocked,
    findings: [{ ...blocked.findings[0]!, message: text, fix: text, path: text, gate: text, excerpt: text }],
    changes: [
      {
        ...blocked.changes[0]!,
        id: text,
        title: text,
        status: { to: text },
        sections: [{ name: text, before: 'x', after: text }],
      },
    ],
    diff: { ...blocked.diff, edges_added: [{ type: 'provides', src: text, dst: 'b' }] },
    gates: [{ ...blocked.gates[0]!, id: text, title: text }],
    notes: [text],
    touched: [touchedWith(text, 1), touchedWith(text, 0.5)],
    unlinked: [text],
  });

  it('can add no markup, mention, reference or marker to the comment', () => {
    const property = fc.property(hostile, (text) => {
      const comment = renderComment(withText(text));
      const html = markdown.render(comment);
      expect(comment).not.toContain('<!--');
      expect(html).not.toMatch(/<(?:img|a|h[12])\b/);
      expect(html.match(/<\/details>/g)?.length).toBe(html.match(/<details(?: open)?>/g)?.length);
      expect(html.match(/<td>/g)).toHaveLength(4 + 3 + 3);
      expect(html.replace(/<code[^>]*>[^]*?<\/code>/g, '')).not.toMatch(/@\w|(?<!&)#\d|\bGH-\d|:\/\//);
    });
    fc.assert(property, { seed: 5, numRuns: 400 });
  });

  it('can neither command a runner nor steer a terminal', () => {
    fc.assert(
      fc.property(hostile, (text) => !/^\s*::|##\[|\x1b/m.test(renderReportText(withText(text)))),
      { seed: 6, numRuns: 400 },
    );
  });
});

it('gives each check its own findings, and fails only those that block', () => {
  expect(renderChecks(blocked).map(({ name, verdict, annotations }) => [name, verdict, annotations.length])).toEqual([
    ['Intent', 'fail', 0],
    ['Intent / graph', 'pass', 0],
    ['Intent / drift', 'pass', 1],
    ['Intent / gates', 'fail', 1],
  ]);
});

it('writes SARIF with places and fingerprints', async () => {
  const { results } = ((await renderSarif(blocked)) as any).runs[0];
  expect(results[0]).toMatchObject({
    ruleId: 'GATE-0002/dependency-check',
    level: 'error',
    locations: [{ physicalLocation: { artifactLocation: { uri: RIDES_CODE }, region: { startLine: 10 } } }],
  });
  const { fingerprint } = blocked.findings[0]!;
  expect(results[0].partialFingerprints).toEqual({
    'intentGate/v1': fingerprint,
    primaryLocationLineHash: `${fingerprint}:1`,
  });
});

it('gives code scanning what it requires of every rule, and no waived finding', async () => {
  const finding = { ...blocked.findings[0]!, rule: 'from-a-plugin' };
  const waived = { ...finding, line: 99, waived: { by: 'admin', reason: 'It is generated.' } };
  const { tool, results } = ((await renderSarif({ findings: [finding, waived, finding] })) as any).runs[0];
  const text = { text: expect.stringMatching(/\w/) };
  expect(tool.driver.rules).toMatchObject([{ shortDescription: text, fullDescription: text, help: text }]);
  expect(results.map((each: any) => each.partialFingerprints.primaryLocationLineHash)).toEqual(
    [1, 2].map((count) => `${finding.fingerprint}:${count}`),
  );
});

it('cuts between characters', () => {
  expect([2, 3, 6].map((bytes) => cutToBytes('鍵🚲', bytes))).toEqual(['', '鍵', '鍵']);
});
