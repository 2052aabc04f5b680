// Looks for a name in the code of the head. Tests, comments and docs are not code.
import type { ChangeSet } from '../../change/change-set.js';
import { mayBeCode } from '../../change/edited-code.js';
import { isTestFile } from '../../code/file-roles.js';
import { isSourceFile } from '../../code/languages.js';
import { hasKnownSyntax } from '../../code/tokens.js';
import { withoutComments } from '../../code/without-comments.js';
import { decode, isBinary } from '../../git/decode.js';
import { oncePer, unique } from '../../model/collections.js';
import { nothingIfLacking } from '../../model/errors.js';
import { excusedBy } from '../../model/globs.js';
import { nearestTo } from '../../trace/inferred/neighbours.js';
import type { StatedName } from './stated-names.js';

export interface Sighting {
  path: string;
  line: number;
}

const MOST_FILES = 5000;
const FIRST_BATCH = 50;
const OTHER_TEXT =
  /\.(?:html?|s?css|xml|ini|cfg|conf|properties|env|ps1|strings|graphql|gradle|erb|jsp|hbs|j2|tmpl|tpl)$|(?:^|\/)[\w-]+$/i;
const NOT_THE_PRODUCT =
  /(?:^|\/)(?:examples?|samples?|mocks?|openspec|\.specify|\.kiro)\/|\.(?:example|sample|stories\.\w+|txt)$/i;

export const isProductCode = oncePer((change: ChangeSet) => {
  const isExcused = excusedBy(change.policy.config);
  return (path: string): boolean =>
    mayBeCode(path) &&
    !isTestFile(path) &&
    !NOT_THE_PRODUCT.test(path) &&
    !isExcused(path) &&
    !change.isIntentFile(path);
});

const productFiles = oncePer((change: ChangeSet) =>
  [...change.head.snapshot.files.keys()].filter(
    (path) => (isSourceFile(path) || hasKnownSyntax(path) || OTHER_TEXT.test(path)) && isProductCode(change)(path),
  ),
);

/**
 * The first place of each name, searching outwards from a file until all are found. `isWhole` says that a name which
 * was not found is nowhere.
 */
export async function findInCode(
  change: ChangeSet,
  names: StatedName[],
  from: string,
): Promise<{ found: Map<StatedName, Sighting>; isWhole: boolean }> {
  const changed = new Set(change.files.map(({ path }) => path));
  const all = productFiles(change);
  const paths = unique([...all.filter((path) => changed.has(path)), ...nearestTo(from, all, all.length)]);
  const found = new Map<StatedName, Sighting>();
  let isWhole = paths.length <= MOST_FILES;
  const end = Math.min(paths.length, MOST_FILES);
  for (
    let [start, size] = [0, FIRST_BATCH];
    start < end && found.size < names.length;
    [start, size] = [start + size, size * 4]
  ) {
    const batch = await change.head.snapshot
      .read(paths.slice(start, Math.min(start + size, end)))
      .catch(nothingIfLacking);
    isWhole &&= batch !== undefined;
    for (const [path, bytes] of batch ?? []) {
      if (!Buffer.isBuffer(bytes) || isBinary(bytes)) continue;
      const text = decode(bytes);
      const present = names.filter((name) => !found.has(name) && name.inCode.test(text));
      const lines = present.length > 0 ? withoutComments(text, path) : [];
      for (const name of present) {
        const at = lines.findIndex((line) => name.inCode.test(line));
        if (at >= 0) found.set(name, { path, line: at + 1 });
      }
    }
  }
  return { found, isWhole };
}
