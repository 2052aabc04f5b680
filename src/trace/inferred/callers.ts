// A helper says nothing of what it is for. Its callers do.
import type { ChangeSet } from '../../change/change-set.js';
import type { EditedFile } from '../../change/edited-code.js';
import { isTestFile } from '../../code/file-roles.js';
import { extensionOf } from '../../code/languages.js';
import { decode } from '../../git/decode.js';
import { nameIndexOf } from '../../git/name-index.js';
import { unique } from '../../model/collections.js';
import { nothingIfLacking } from '../../model/errors.js';
import { filesUsed, nearestTo, stemOfFile, usedNames } from './neighbours.js';

const MOST_FILES_SEARCHED = 60;
/** With more, it serves everything, and so nothing in particular. */
const MOST_CALLERS = 2;
const MOST_NAMES = 300;
const DECLARED = /\b(?:function|def|func|fn|fun|class|const|let|static \w+)\s+(\w{3,})/g;

/** The few files nearby that use a helper, each as if the lines that use it had been edited. */
export async function callersOf({ head: { snapshot } }: ChangeSet, helper: EditedFile): Promise<EditedFile[]> {
  const stem = stemOfFile(helper.path);
  const ofItsKind = nameIndexOf(snapshot).withExtension(`.${extensionOf(helper.path)}`);
  const nearest = nearestTo(helper.path, ofItsKind, MOST_FILES_SEARCHED).filter(
    (path) => path !== helper.path && !isTestFile(path),
  );
  const declared = [...helper.after.join('\n').matchAll(DECLARED)].map(([, name]) => name!);
  const names = unique([stem, ...declared]).slice(0, MOST_NAMES);

  const callers = [...((await snapshot.read(nearest).catch(nothingIfLacking)) ?? [])].flatMap(
    ([path, bytes]): EditedFile[] => {
      if (!Buffer.isBuffer(bytes) || !bytes.includes(stem)) return [];
      const text = decode(bytes);
      if (!filesUsed(snapshot, path, usedNames(text, path)).includes(helper.path)) return [];
      const after = text.split('\n');
      const added = after.flatMap((line, at) =>
        names.some((name) => line.includes(name)) ? { text: line, line: at + 1 } : [],
      );
      return [{ path, formerPath: path, before: after, after, added, removed: [], isRemoved: false }];
    },
  );
  return callers.length <= MOST_CALLERS ? callers : [];
}
