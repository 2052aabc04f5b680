/**
 * How its runner names a test in a report: by its titles, or by its function and what holds that.
 * `class` is for Java, Kotlin and C#.
 */
export type Naming = 'title' | 'python' | 'class' | 'go' | 'rust';

/** A test, or a group of them, as its source file declares it. */
export interface DeclaredTest {
  name: string;
  /** What reports may call it instead. */
  displayName?: string;
  /** The names of the groups, classes or tests around it, the outermost first. */
  groups: string[];
  /** From its first annotation to its last line of code. */
  line: number;
  endLine: number;
  isGroup?: boolean;
  /** It runs once for each row of some table. */
  hasParameters?: boolean;
  /** It is marked as failing, and its runner reports a pass when it does fail. */
  expectsFailure?: boolean;
}

/** Stands in a title for a part that is filled in when the test runs. */
export const BLANK = '\0';

export const shownName = ({ name, displayName }: DeclaredTest): string => (displayName ?? name).replaceAll(BLANK, '…');
