import { UnreadableFile } from '../model/errors.js';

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
