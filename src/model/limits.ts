const MEGABYTE = 1024 * 1024;

/** Input past one of these gets a quick refusal. docs/limits.md lists them for users. */
export const LIMITS = {
  filesInTree: 1_000_000,
  /** The files in folders that symbolic links lead to, counted once for each link. */
  linkedFiles: 200_000,
  changedFiles: 50_000,
  /** Any one file, such as a contract. */
  fileBytes: 64 * MEGABYTE,
  /** A spec, component, gate or config file. */
  intentFileBytes: 4 * MEGABYTE,
  /** A source file that is parsed for imports, tags and numbers. */
  sourceFileBytes: 4 * MEGABYTE,
  /** All the test results of one review: as they are downloaded, and once unpacked. */
  resultBytes: 128 * MEGABYTE,
  resultFiles: 20_000,
  testCases: 500_000,
  nesting: 200,
  /** The open tasks of a spec that becomes issues. */
  plannedIssues: 1000,
  globLength: 1000,
  /** What the braces of one glob expand to. */
  globAlternatives: 256,
  /** What one request to a git server may bring. */
  fetchBytes: 2048 * MEGABYTE,
  /** One fetch, with its retries. */
  fetchSeconds: 600,
  /** One review under the App. */
  reviewSeconds: 300,
} as const;

export const inMegabytes = (bytes: number): string => `${Math.ceil(bytes / MEGABYTE)} MB`;
