// The requirements whose tagged code a pull request changes. A gate relies on it, so no setting hides a file from it.
import type { ChangeSet } from '../../change/change-set.js';
import { isTestFile } from '../../code/file-roles.js';
import { hasKnownSyntax, inlineTestsLine, tokenize } from '../../code/tokens.js';
import { traceFacts } from '../../code/trace/index.js';
import { readTexts } from '../../git/snapshot.js';
import type { Intent } from '../../graph/intent.js';
import { addTo, oncePer, unique } from '../../model/collections.js';
import { digest } from '../../model/digest.js';
import { resolveTags } from './resolve-tags.js';
import { idsCitedBy } from './tests.js';

interface TaggedCode {
  id: string;
  path: string;
  digest: string;
}

async function taggedCode(intent: Intent, paths: string[]): Promise<TaggedCode[]> {
  const { values } = await intent.cache.parse(intent.snapshot, paths, traceFacts);
  const tagged = [...values.keys()].filter((path) => values.get(path)!.tags);
  return [...(await readTexts(intent.snapshot, tagged))].flatMap(([path, text]) => {
    const code = tokenize(text, path).filter(({ kind }) => kind !== 'comment');
    const whole = { line: 1, endLine: inlineTestsLine(code) - 1 };
    const digestOf = ({ line, endLine }: typeof whole): string => {
      const tokens = code.filter((token) => line <= token.line && token.line <= endLine);
      return digest(tokens.map(({ text: word, indent }) => (path.endsWith('.py') ? [word, indent] : word)));
    };
    return resolveTags(intent, path, values.get(path)!.tags)
      .filter(({ form, verifies }) => form !== 'see' && !verifies)
      .flatMap((tag) =>
        idsCitedBy(intent, tag).map((id) => ({ id, path, digest: digestOf(tag.declaration ?? whole) })),
      );
  });
}

/** Each requirement's id at the head, with the files. Code that only moves, or only gains a tag, has not changed. */
export const reimplemented = oncePer(async (change: ChangeSet): Promise<Map<string, string[]>> => {
  const files = change.files.filter(({ path }) => hasKnownSyntax(path) && !isTestFile(path));
  const paths = files.map(({ path }) => path);
  const after = await taggedCode(change.head, paths);
  const before = (await taggedCode(change.base, paths)).map((code) => ({
    ...code,
    id: change.diff.renumbered.get(code.id) ?? code.id,
  }));
  const onlyIn = (side: TaggedCode[], other: TaggedCode[]): TaggedCode[] => {
    const known = new Set(other.map((code) => `${code.id} ${code.digest}`));
    return side.filter((code) => !known.has(`${code.id} ${code.digest}`));
  };
  const differing = [...onlyIn(after, before), ...onlyIn(before, after)];
  const suspects = new Set(differing.map(({ path }) => path));
  const edited = await change.withChangedCode(files.filter(({ path }) => suspects.has(path)));
  const isEdited = new Set(edited.map(({ path }) => path));
  const byId = new Map<string, string[]>();
  for (const { id, path } of differing) if (isEdited.has(path)) addTo(byId, id, path);
  return new Map([...byId].map(([id, all]) => [id, unique(all)]));
});
