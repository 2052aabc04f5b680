export const TEST_RESULTS = ['failed', 'passed', 'skipped', 'not-run'] as const;
export type TestResult = (typeof TEST_RESULTS)[number];

/** One `<testcase>`. What its names mean depends on the runner. */
export interface TestCase {
  name: string;
  classname: string;
  file: string;
  /** The `<testsuite>` around it. The cases of one element share this very object. */
  suite: Suite;
  result: Exclude<TestResult, 'not-run'>;
  /** Why it failed. */
  message?: string;
}

export interface Suite {
  /** The file that it was read from. */
  source: string;
  /** Its own name and those of the suites around it, the outermost first. */
  names: string[];
}

/** Results that were looked for and cannot be had. Unless it `isFinal`, they may still come. */
export interface MissingResults {
  reason: string;
  fix: string;
  isFinal: boolean;
  /** The artifact whose arrival brings another review. */
  awaited?: string;
}

export type TestResults = { cases: TestCase[]; missing?: undefined } | { cases?: undefined; missing: MissingResults };
