import { UnreadableFile } from '../model/errors.js';
import { LIMITS } from '../model/limits.js';

export const TOO_DEEP = `It nests deeper than ${LIMITS.nesting} levels, which is the limit.`;

/** A contract, or a file that it refers to, cannot be read. The message holds the cause alone. */
export class UnreadableContract extends UnreadableFile {
  override name = 'UnreadableContract';

  constructor(
    message: string,
    readonly path: string,
    line = 1,
    /** Set once it is known which version is at fault. */
    public side?: 'old' | 'new',
  ) {
    super(message, line);
  }
}
