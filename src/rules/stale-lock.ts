import { parseJson } from '../parsing/data.js';
import { INTEND } from '../formats/intend/file.js';
import { folderOf, inFolder } from '../model/paths.js';
import { isRecord } from '../parsing/yaml.js';
import { readText } from '../git/snapshot.js';
import type { Intent } from '../graph/intent.js';
import { quoted, type Problem } from '../model/finding.js';
import type { Rule } from './rule.js';

/** The entry for a source in the nearest `intend.lock` above it. */
async function lockEntry({ snapshot }: Intent, path: string): Promise<string | undefined> {
  let folder = folderOf(path);
  while (folder !== '' && !snapshot.files.has(inFolder(folder, 'intend.lock'))) folder = folderOf(folder);
  const lock = parseJson((await readText(snapshot, inFolder(folder, 'intend.lock'))) ?? '');
  const relative = path.slice(folder === '' ? 0 : folder.length + 1);
  const entry = Object.entries(isRecord(lock) ? lock : {}).find(
    ([key]) => key.replaceAll('\\', '/').replace(/^\.\//, '') === relative,
  );
  return entry && JSON.stringify(entry[1]);
}

/** Readers report the locks whose hashes they can work out. What Intend hashes is not known, so its two sides are compared. */
export const staleLock: Rule = {
  name: 'stale-lock',
  firesWhen: 'A spec changes without its lock, or generated code is edited by hand.',
  why: 'Generated code no longer matches its source, or the next generation will overwrite the edit.',
  level: 'warn',
  group: 'drift',
  async onChange({ base, head, diff }) {
    const problems: Problem[] = [];
    for (const { before, after } of diff.changed.filter(
      ({ after: node }) => node.format === INTEND && node.type === 'spec',
    )) {
      const entry = await lockEntry(head, after.path);
      if (entry === undefined || entry !== (await lockEntry(base, before.path))) continue;
      problems.push({
        message: `${quoted(after.path)} changed, and its entry in \`intend.lock\` did not.`,
        fix: 'Build it again, and commit the lock.',
        path: after.path,
        line: 1,
        node: after.id,
      });
    }
    return problems;
  },
};
