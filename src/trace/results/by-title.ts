// Finds the test behind a case where tests have titles: Vitest, Jest, node:test, Playwright, RSpec and Cucumber.
import { isTestFile } from '../../code/file-roles.js';
import { isSourceFile } from '../../code/languages.js';
import { BLANK } from '../../code/tests/declared-test.js';
import { addTo, oncePer } from '../../model/collections.js';
import type { Suite, TestCase } from '../../model/test-results.js';
import { bestOf, type PlacedTest } from './placed-test.js';

/** Each runner joins titles in its own way, and RSpec puts no space before `#method`. */
const keyOf = (title: string): string =>
  title
    .replace(/\s+(?:[>›»-]\s+)+|\s{2,}|[^\S ]/g, ' ')
    .replace(/ (?=[#.]|::)/g, '')
    .trim();

function fits(parts: string[], key: string): boolean {
  if (!key.startsWith(parts[0]!)) return false;
  let at = parts[0]!.length;
  for (let next = 1; next < parts.length - 1; next++) {
    const found = key.indexOf(parts[next]!, at);
    if (found < 0) return false;
    at = found + parts[next]!.length;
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

type Pattern = PlacedTest & { parts: string[]; letters: number };

export class TitleIndex {
  private readonly exact = new Map<string, PlacedTest[]>();
  /** Titles with blanks, by the whole words before the first blank. */
  private readonly patterns = new Map<string, Pattern[]>();
  private last?: { testCase: TestCase; file: string | undefined };
  private readonly prefixLengths = new Set<number>();

  add(placed: PlacedTest): void {
    const { test, path } = placed;
    // Cucumber adds the row of an outline's table to its name.
    const row = test.hasParameters && path.endsWith('.feature') ? ` ${BLANK}` : '';
    const key = keyOf([...test.groups, test.name].join(' ') + row);
    if (!key.includes(BLANK)) return addTo(this.exact, key, placed);
    const parts = key.split(BLANK);
    const prefix = key.slice(0, parts[0]!.lastIndexOf(' ') + 1);
    this.prefixLengths.add(prefix.length);
    addTo(this.patterns, prefix, { path, test, parts, letters: parts.join('').trim().length });
  }

  /** One list for the case's own test, and one for each test that it is a sub-test of. */
  find(testCase: TestCase): PlacedTest[][] {
    if (this.exact.size + this.patterns.size === 0) return [];
    const { name, classname, suite } = testCase;
    const { titles } = partsOfSuite(suite);
    const file = this.fileOf(testCase);
    // node:test has the groups as suites, Cucumber has the feature as the class, and Playwright may add a project.
    const isInSuites = classname === 'test' || classname === '';
    const wholes = [
      ...(isInSuites ? [[...titles, name].join(' ')] : [name]),
      ...(file || classname === name || isInSuites ? [] : [`${classname} ${name}`]),
      ...(name.startsWith('[') ? [name.replace(/^\[[^\]]*\] /, '')] : []),
    ];
    const keys = wholes.map(keyOf);
    const own = this.exactly(keys, file) ?? this.byPattern(keys, file);
    const outer = isInSuites
      ? titles.map((_, at) => this.exactly([keyOf(titles.slice(0, at + 1).join(' '))], file))
      : [];
    return [own, ...outer].filter((tests) => tests !== undefined);
  }

  /** Cases mostly come file by file. */
  private fileOf(testCase: TestCase): string | undefined {
    const { name, classname, file, suite } = testCase;
    const before = this.last?.testCase;
    const isAlike = before?.suite === suite && before.classname === classname && before.file === file;
    if (!isAlike || name === classname || before.name === classname) this.last = { testCase, file: fileOf(testCase) };
    return this.last!.file;
  }

  private exactly(keys: string[], file: string | undefined): PlacedTest[] | undefined {
    const found = keys.flatMap((key) => this.exact.get(key) ?? []);
    return bestOf(found, ({ path }) => likeness(path, file));
  }

  private addPatternsFor(key: string, found: Pattern[]): void {
    let length = 0;
    do {
      const patterns = this.prefixLengths.has(length) ? this.patterns.get(key.slice(0, length)) : undefined;
      for (const pattern of patterns ?? []) if (fits(pattern.parts, key)) found.push(pattern);
      length = key.indexOf(' ', length) + 1;
    } while (length > 0);
  }

  /** The pattern that says most wins. One that says nothing needs its file to be named. */
  private byPattern(keys: string[], file: string | undefined): PlacedTest[] | undefined {
    const found: Pattern[] = [];
    for (const key of keys) this.addPatternsFor(key, found);
    const inFile = bestOf(found, ({ path }) => likeness(path, file)) ?? [];
    return bestOf(inFile, ({ letters }) => letters + (file ? 1 : 0));
  }
}
