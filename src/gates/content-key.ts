import { digest } from '../model/digest.js';
import type { GateContext } from './check.js';

/** Names the version of the gate's files. A waiver of a result that points at no line lasts until one of them changes. */
export const contentKey = ({ change, files }: GateContext): string =>
  digest(files.map(({ path }) => [path, change.head.snapshot.files.get(path)]));
