// Finds the test behind a case where tests are functions: pytest, Go, the JVM, .NET and Rust.
import type { Naming } from '../../code/tests/declared-test.js';
import { addTo } from '../../model/collections.js';
import { folderOf } from '../../model/paths.js';
import type { TestCase } from '../../model/test-results.js';
import { bestOf, type PlacedTest } from './placed-test.js';

interface Entry extends PlacedTest {
  /** The modules, packages and classes around it, the outermost first. */
  home: string[];
  /** How many of the last of those a report must name. */
  required: number;
}

/** Gradle names a run with parameters only by its number. */
const NUMBERED_RUN = /^\[\d+\] |^repetition \d+ of/;

const segmentsOf = (text: string): string[] => text.split(/[./\\$+]|::/).filter(Boolean);

function sharedEnd(a: string[], b: string[]): number {
  let count = 0;
  while (count < Math.min(a.length, b.length) && a.at(-1 - count) === b.at(-1 - count)) count++;
  return count;
}

function rustHome(path: string): { crate: string[]; modules: string[] } {
  const [, crate = '', inCrate = path] = /^(?:(.*)\/)?(?:src|tests)\/(.*)$/.exec(path) ?? [];
  const modules = segmentsOf(inCrate.replace(/(?:(?:^|\/)(?:lib|main|mod))?\.rs$/, ''));
  return { crate: segmentsOf(crate), modules };
}

export class FunctionIndex {
  private readonly byName = new Map<string, Entry[]>();

  /** `hasFile` tells where a Go module starts. */
  constructor(private readonly hasFile: (path: string) => boolean) {}

  add({ path, test }: PlacedTest, naming: Exclude<Naming, 'title'>, namespace: string[]): void {
    const { name, displayName, groups } = test;
    const add = (key: string, home: string[], required: number): void =>
      addTo(this.byName, `${naming} ${key}`, { path, test, home, required });
    if (naming === 'python') add(name, [...segmentsOf(path).slice(0, -1), ...groups], groups.length + 1);
    else if (naming === 'go') {
      const folder = folderOf(path);
      add([...groups, name].join('/').replace(/\s/g, '_'), segmentsOf(folder), this.depthInModule(folder));
    } else if (naming === 'rust') {
      const { crate, modules } = rustHome(path);
      add(name, [...crate, ...modules, ...groups], modules.length + groups.length);
    } else {
      const keys = [name, ...(displayName ? [displayName] : []), ...(test.hasParameters ? ['[]'] : [])];
      for (const key of new Set(keys)) add(key, [...namespace, ...groups], groups.length);
    }
  }

  /** One list for the case's own test, and one for each test that it is a sub-test of. */
  find({ name, classname, suite }: TestCase): PlacedTest[][] {
    if (this.byName.size === 0) return [];
    const bare = name.replace(/\s*[[({][^]*$/, '');
    const inClass = (key: string, naming: Naming) => this.inHome(`${naming} ${key}`, () => segmentsOf(classname), true);
    const found =
      inClass(bare, 'python') ??
      inClass(name, 'class') ??
      inClass(bare, 'class') ??
      inClass(bare.slice(bare.lastIndexOf('.') + 1), 'class') ??
      (NUMBERED_RUN.test(name) ? inClass('[]', 'class') : undefined) ??
      this.inRust(name, classname);
    if (found) return [found];

    // An old go-junit-report has only the end of the package's path as the class.
    const goPackage = suite.names.at(-1)?.endsWith(classname) ? suite.names.at(-1)! : classname;
    const steps = name.replace(/#\d\d+(?=\/|$)/g, '').split('/', 20);
    return steps
      .map((_, at) => this.inHome(`go ${steps.slice(0, at + 1).join('/')}`, () => segmentsOf(goPackage)))
      .filter((tests) => tests !== undefined);
  }

  /** The cases of `rstest` and `test_case` lie in a module with the function's name. */
  private inRust(name: string, binary: string): Entry[] | undefined {
    const steps = name.split('::');
    const at = (depth: number) =>
      this.inHome(`rust ${steps.at(-depth)}`, () => [...segmentsOf(binary), ...steps.slice(0, -depth)]);
    return at(1) ?? (steps.length > 1 ? at(2) : undefined);
  }

  /** Where `isWhole`, the report's home and the test's may differ only in where they start. */
  private inHome(key: string, homeOfCase: () => string[], isWhole = false): Entry[] | undefined {
    const entries = this.byName.get(key);
    if (!entries) return undefined;
    const named = homeOfCase();
    return bestOf(entries, ({ home, required }) => {
      const shared = sharedEnd(home, named);
      return shared < required || (isWhole && shared < Math.min(home.length, named.length)) ? 0 : shared + 1;
    });
  }

  private depthInModule(folder: string): number {
    const names = folder.split('/').filter((name) => name !== '' && name !== '.');
    const start = names.findLastIndex((_, at) => this.hasFile(`${names.slice(0, at + 1).join('/')}/go.mod`));
    return segmentsOf(names.slice(start + 1).join('/')).length;
  }
}
