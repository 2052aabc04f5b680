/** The question cannot be answered: exit 2 on the command line, a failed check on GitHub. The message is for users. */
export class CannotJudge extends Error {
  override name = 'CannotJudge';
}

/** One file cannot be read. Whoever catches this knows the path, and reports it with the line and the cause. */
export class UnreadableFile extends Error {
  override name = 'UnreadableFile';

  constructor(
    message: string,
    readonly line = 1,
  ) {
    super(message);
  }
}

export const messageOf = (error: unknown): string => (error instanceof Error ? error.message : String(error));

/** For `catch`, around work that only informs, and so may do without what a clone lacks. */
export function nothingIfLacking(error: unknown): undefined {
  if (error instanceof CannotJudge) return undefined;
  throw error;
}
