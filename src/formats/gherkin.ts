// Gherkin: one feature to a `.feature` file, read by the official parser.
import type * as Gherkin from '@cucumber/gherkin';
import type { Background, Feature, Rule, Scenario, Step, TableRow, Tag } from '@cucumber/messages';
import { messageOf, UnreadableFile } from '../model/errors.js';
import type { Node } from '../model/graph.js';
import { Draft } from './shared/draft.js';
import { fileSpec } from './shared/folder-spec.js';
import { mergeReadings, type Format, type Reading } from './format.js';
import { unwrapped } from '../parsing/markdown/meaning.js';
import { isMarkdown } from '../model/paths.js';
import type { Source } from './source.js';

const GHERKIN = 'gherkin';
const LANGUAGE_LINE = /^[ \t]*#[ \t]*language[ \t]*:[ \t]*([\w-]+)[ \t]*$/m;
const UNFINISHED_TAG = /^@(?:wip|todo|draft|pending)$/i;

const prose = (description: string): string => unwrapped(description.split('\n').map((line) => line.trim()));
const rowsText = (rows: readonly TableRow[]): string[] =>
  rows.map((row) => `| ${row.cells.map((cell) => cell.value).join(' | ')} |`);
const stepsText = (steps: readonly Step[]): string[] =>
  steps.flatMap((step) => [
    step.keyword + step.text,
    step.docString?.content ?? '',
    ...rowsText(step.dataTable?.rows ?? []),
  ]);
const joined = (lines: string[]): string => lines.filter(Boolean).join('\n');

function scenarioText({ description, steps, examples }: Scenario): string {
  const tables = examples.flatMap((table) => [
    `${table.keyword}: ${table.name}`.trim(),
    ...table.tags.map((tag) => tag.name),
    ...rowsText(table.tableHeader ? [table.tableHeader, ...table.tableBody] : []),
  ]);
  return joined([prose(description), ...stepsText(steps), ...tables]);
}

function tagFields(
  own: readonly Tag[],
  inherited: readonly Tag[] = [],
): Pick<Node, 'status' | 'statusText' | 'attributes'> {
  const unfinished = [...own, ...inherited].find((tag) => UNFINISHED_TAG.test(tag.name));
  return {
    status: unfinished && 'draft',
    statusText: unfinished?.name,
    attributes:
      own.length > 0
        ? {
            tags: own
              .map((tag) => tag.name)
              .sort()
              .join(' '),
          }
        : undefined,
  };
}

const backgroundOf = ({ children }: Feature | Rule): Background | undefined =>
  children.find((child) => child.background)?.background;

function addScenarios(draft: Draft, group: Feature | Rule, around: (Feature | Rule)[], rule?: Node): void {
  const inherited = around.flatMap((each) => each.tags);
  const background = joined(around.flatMap((each) => stepsText(backgroundOf(each)?.steps ?? [])));
  for (const { scenario } of group.children) {
    if (!scenario) continue;
    const title = scenario.name || scenario.keyword;
    const last = scenario.examples.at(-1)?.tableBody.at(-1) ?? scenario.steps.at(-1) ?? scenario;
    const { attributes, ...status } = tagFields(scenario.tags, inherited);
    const node = draft.part('requirement', rule ? `${rule.title} / ${title}` : title, {
      title,
      kind: 'scenario',
      line: scenario.location.line,
      endLine: last.location.line,
      text: scenarioText(scenario),
      // A scenario has no id, so one that is renamed is known by its steps.
      positional: true,
      attributes: background ? { ...attributes, background } : attributes,
      ...status,
    });
    if (rule) draft.link('belongs_to', node.id, rule.id, node.line);
  }
}

/**
 * Other tools use the extension too. A file is Gherkin when a line opens a feature in the file's language. Some runners
 * take a region, as in `de-CH`, and some take the language from their own settings: then the keywords tell it.
 */
function languageOf(text: string, dialects: typeof Gherkin.dialects): string | undefined {
  const openers = new Set(text.split('\n').map((line) => /^\s*(?:#+ )?([^:]{1,40}):/.exec(line)?.[1]));
  const used = (keywords: readonly string[]): number => keywords.filter((keyword) => openers.has(keyword)).length;
  const fitting = Object.keys(dialects).filter((language) => used(dialects[language]!.feature) > 0);
  const named = LANGUAGE_LINE.exec(text)?.[1] ?? 'en';
  const stated = [named, named.split('-')[0]!].find((language) => Object.hasOwn(dialects, language));
  if (stated && fitting.includes(stated)) return stated;
  const scenarios = (language: string): number =>
    used([...dialects[language]!.scenario, ...dialects[language]!.scenarioOutline]);
  return fitting.filter((language) => scenarios(language) > 0).sort((a, b) => scenarios(b) - scenarios(a))[0];
}

async function parseFeature(text: string, path: string): Promise<Feature | undefined> {
  const { AstBuilder, dialects, GherkinClassicTokenMatcher, GherkinInMarkdownTokenMatcher, Parser } =
    await import('@cucumber/gherkin');
  const language = languageOf(text, dialects);
  if (!language) return undefined;
  const matcher = new (isMarkdown(path) ? GherkinInMarkdownTokenMatcher : GherkinClassicTokenMatcher)(language);
  try {
    return new Parser(new AstBuilder(() => ''), matcher).parse(text.replace(LANGUAGE_LINE, '')).feature;
  } catch (error) {
    // The language may be a wrong guess.
    if (language !== 'en' && !LANGUAGE_LINE.test(text)) return undefined;
    const [, line = '1', cause = ''] = /\((\d+):\d+\): (.*)/.exec(messageOf(error)) ?? [];
    throw new UnreadableFile(
      `it is not valid Gherkin (${cause.startsWith('expected') ? 'this line cannot stand here' : cause.slice(0, 100)})`,
      Number(line),
    );
  }
}

async function readFeature(text: string, path: string): Promise<Reading> {
  const feature = await parseFeature(text, path);
  if (!feature) return mergeReadings([]);
  const draft = new Draft(GHERKIN, path);
  addScenarios(draft, feature, [feature]);
  for (const { rule } of feature.children) {
    if (!rule) continue;
    const title = rule.name || rule.keyword;
    const fields = {
      title,
      kind: 'rule',
      line: rule.location.line,
      text: prose(rule.description),
      ...tagFields(rule.tags, feature.tags),
    };
    addScenarios(draft, rule, [feature, rule], draft.part('requirement', title, fields));
  }
  const { line } = feature.location;
  const background = backgroundOf(feature);
  const sections = [
    { name: 'Description', line, text: prose(feature.description) },
    { name: 'Background', line: background?.location.line ?? line, text: joined(stepsText(background?.steps ?? [])) },
  ].filter((section) => section.text !== '');
  const page = { ...draft.reading, path, title: feature.name || undefined, line, sections };
  return fileSpec(GHERKIN, path.replace(/\.feature(?:\.md)?$/i, ''), page, tagFields(feature.tags));
}

async function read(source: Source): Promise<Reading> {
  const paths = [...source.withExtension('.feature'), ...source.matching('.md', /\.feature\.md$/i)];
  return mergeReadings((await source.parse(paths, { name: 'gherkin-feature', parse: readFeature })).values());
}

export const gherkin: Format = { name: GHERKIN, read };
