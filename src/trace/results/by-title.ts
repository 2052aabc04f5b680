// Finds the test behind a case where tests have titles: Vitest, Jest, node:test, Playwright, RSpec and Cucumber.
import { isTestFile } from '../../code/file-roles.js';
import { isSourceFile } from '../../code/languages.js';
import { BLANK } from '../../code/tests/declared-test.js';
import { addTo, oncePer } from '../../model/collections.js';
import type { Suite, TestCase } from '../../model/test-results.js';
import { bestOf, type PlacedTest } from './placed-test.js';

const PREFIX_LENGTH = 8;

/** Each runner joins titles in its own way, and RSpec puts no space before `#method`. */
const keyOf = (title: string): string =>
  title
    .replace(/\s+(?:[>›»-]\s+)*/g, ' ')
    .replace(/ (?=[#.]|::)/g, '')
    .trim();

function fits(parts: string[], key: string): boolean {
  if (!key.startsWith(parts[0]!)) return false;
  let at = parts[0]!.length;
  for (const part of parts.slice(1, -1)) {
    const found = key.indexOf(part, at);
    if (found < 0) return false;
    at = found + part.length;
  }
  return key.endsWith(parts.at(-1)!) && key.length - parts.at(-1)!.length >= at;
}

const isPath = (text: string): boolean =>
  (isSourceFile(text) || text.endsWith('.feature')) && (isTestFile(text) || !text.includes(' '));

const asPath = (text: string): string => text.replaceAll('\\', '/').replace(/^file:\/\/|^(?:\.{1,2}\/)+/, '');

const partsOfSuite = oncePer(({ names }: Suite) => {
  const isFile = (name: string): boolean => isPath(name) && isTestFile(asPath(name));
  return { file: names.find(isFile), titles: names.filter((name) => !isFile(name)) };
});

/** Jest and node:test name no file unless they are told to. */
function fileOf({ name, classname, file, suite }: TestCase): string | undefined {
  const named = [file, classname === name ? '' : classname].find(isPath) ?? partsOfSuite(suite).file;
  return named && asPath(named);
}

/** A runner may start in a package's folder, or give the whole path on its machine. */
function likeness(path: string, file: string | undefined): number {
  if (file === undefined) return 1;
  if (path === file) return file.length + 1;
  return path.endsWith(`/${file}`) || file.endsWith(`/${path}`) ? Math.min(path.length, file.length) : 0;
}

export class TitleIndex {
  private readonly exact = new Map<string, PlacedTest[]>();
  /** Titles with blanks, by their first letters. */
  private readonly patterns = new Map<string, (PlacedTest & { parts: string[] })[]>();

  add(placed: PlacedTest): void {
    const { test, path } = placed;
    // Cucumber adds the row of an outline's table to its name.
    const row = test.hasParameters && path.endsWith('.feature') ? ` ${BLANK}` : '';
    const key = keyOf([...test.groups, test.name].join(' ') + row);
    if (!key.includes(BLANK)) return addTo(this.exact, key, placed);
    const parts = key.split(BLANK);
    const prefix = parts[0]!.length < PREFIX_LENGTH ? '' : key.slice(0, PREFIX_LENGTH);
    addTo(this.patterns, prefix, { ...placed, parts });
  }

  /** One list for the case's own test, and one for each test that it is a sub-test of. */
  find(testCase: TestCase): PlacedTest[][] {
    if (this.exact.size + this.patterns.size === 0) return [];
    const { name, classname, suite } = testCase;
    const { titles } = partsOfSuite(suite);
    const file = fileOf(testCase);
    // node:test has the groups as suites, Cucumber has the feature as the class, and Playwright may add a project.
    const isInSuites = classname === 'test' || classname === '';
    const wholes = [
      ...(isInSuites ? [[...titles, name].join(' ')] : [name]),
      ...(file || classname === name || isInSuites ? [] : [`${classname} ${name}`]),
      ...(name.startsWith('[') ? [name.replace(/^\[[^\]]*\] /, '')] : []),
    ];
    const keys = wholes.reverse().map(keyOf);
    const own = this.exactly(keys, file) ?? this.byPattern(keys, file);
    const outer = isInSuites
      ? titles.map((_, at) => this.exactly([keyOf(titles.slice(0, at + 1).join(' '))], file))
      : [];
    return [own, ...outer].filter((tests) => tests !== undefined);
  }

  private exactly(keys: string[], file: string | undefined): PlacedTest[] | undefined {
    const found = keys.flatMap((key) => this.exact.get(key) ?? []);
    return bestOf(found, ({ path }) => likeness(path, file));
  }

  /** The pattern that says most wins. One that says nothing needs its file to be named. */
  private byPattern(keys: string[], file: string | undefined): PlacedTest[] | undefined {
    const found = keys.flatMap((key) =>
      [key.slice(0, PREFIX_LENGTH), ''].flatMap(
        (prefix) => this.patterns.get(prefix)?.filter(({ parts }) => fits(parts, key)) ?? [],
      ),
    );
    const inFile = bestOf(found, ({ path }) => likeness(path, file)) ?? [];
    return bestOf(inFile, ({ parts }) => parts.join('').trim().length + (file ? 1 : 0));
  }
}
