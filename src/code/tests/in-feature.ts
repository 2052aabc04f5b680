// The scenarios of a Gherkin file as tests, and the ids that its tags, comments and titles cite.
import { citationsInComment, citationsInList, type Citation, type Tag } from '../trace/tags.js';
import { BLANK, type DeclaredTest } from './declared-test.js';

const LANGUAGE_LINE = /^[ \t]*#[ \t]*language[ \t]*:[ \t]*([\w-]+)/m;

export async function testsInFeature(text: string): Promise<{ tests: DeclaredTest[]; tags: Tag[] }> {
  const { dialects } = await import('@cucumber/gherkin');
  const language = LANGUAGE_LINE.exec(text)?.[1] ?? 'en';
  const { feature, rule, scenario, scenarioOutline, examples } =
    dialects[Object.hasOwn(dialects, language) ? language : 'en']!;
  const depthOf = (keyword: string): number =>
    [feature, rule, [...scenario, ...scenarioOutline]].findIndex((keywords) => keywords.includes(keyword));

  const lines = text.split('\n').map((line) => line.slice(0, 1000).trim());
  const tests: DeclaredTest[] = [];
  const tags: Tag[] = [];
  const open: { test: DeclaredTest; depth: number }[] = [];
  let cited: Citation[] = [];
  let isInDocString = false;
  for (const [index, written] of lines.entries()) {
    if (/^(?:"""|```)/.test(written)) isInDocString = !isInDocString;
    if (isInDocString || written === '') continue;
    if (written.startsWith('#')) cited.push(...citationsInComment(written.replace(/^#+\s*/, ''), true));
    if (written.startsWith('@')) cited.push(...citationsInList(written.replace(/\s*@/g, ','), 'mention'));
    if (/^[#@]/.test(written)) continue;

    const line = index + 1;
    const [, keyword = '', name = ''] = /^([^:]+):\s*(.*)/.exec(written) ?? [];
    const depth = depthOf(keyword);
    if (depth >= 0) {
      while (open.length > 0 && open.at(-1)!.depth >= depth) open.pop();
      const test = { name, groups: open.map((each) => each.test.name), line, endLine: line, isGroup: depth < 2 };
      tests.push(test);
      open.push({ test, depth });
      const ids = citationsInComment(name, true).map((each): Citation => ({ ...each, form: 'test name' }));
      const declaration = test;
      for (const citation of [...cited, ...ids]) tags.push({ ...citation, line, declaration, verifies: true });
    } else if (examples.includes(keyword) && open.at(-1)?.depth === 2) {
      open.at(-1)!.test.hasParameters = true;
    }
    cited = [];
    for (const { test } of open) test.endLine = line;
  }
  for (const test of tests) if (test.hasParameters) test.name = test.name.replace(/<[^<>]{1,100}>/g, BLANK);
  return { tests, tags };
}
