// Tags in comments, which cover an item and may define one.
import { withSingleTargets } from '../../code/trace/arrow-lists.js';
import { once } from '../../model/collections.js';
import { Draft } from '../shared/draft.js';
import type { Reading } from '../format.js';
import { visibleLines, withoutCodeSpans } from '../../parsing/markdown/visible.js';
import { isMarkdown } from '../../model/paths.js';
import { ID, itemId, NAME, OPENFASTTRACE, withoutSwitchedOff, wordsIn, type Coverage } from './ids.js';
import { addScenarioItems } from './scenarios.js';

export const TAGGED_EXTENSIONS = [
  'c cc cpp h hh hpp cs go rs swift m mm java kt kts scala groovy clj ads adb v sv',
  'js mjs cjs jsx ts tsx vue py rb lua php pl pm r sh bash zsh bat sql robot feature',
  'puml pu plantuml proto yaml yml toml tf cfg conf ini xml html md markdown',
]
  .flatMap((line) => line.split(' '))
  .map((extension) => `.${extension}`);

const OPENS_COMMENT = /(?:\/\/|\/\*|[#*';%]|--)[ \t]*$/;

const tagPattern = once(
  () =>
    new RegExp(
      String.raw`(?<![\x60"])\[ {0,9}([A-Za-z]{1,20})(?:~(${NAME})?~(\d{1,9}))? {0,9}-> {0,9}${ID} {0,9}(?:>>([A-Za-z, ]{1,80}))?\]`,
      'gu',
    ),
);

/** In a guide, a tag is a sample unless it stands in an HTML comment outside any fence. */
function linesOf(text: string, path: string): string[] {
  const lines = text.split('\n');
  if (!isMarkdown(path)) return lines;
  const { fenced } = visibleLines(lines);
  return lines
    .map(withoutCodeSpans)
    .map((line, index) => (line.includes('<!--') && !fenced.has(index + 1) ? line : ''));
}

/** A tag that asks for further coverage is an item of its own. With no name, it takes that of the item it covers. */
export function readTags(text: string, path: string): (Reading & { coverage: Coverage[] }) | null {
  const isFeature = /\.feature$/i.test(path);
  if (!/~\d{1,9} {0,9}(?:\]|>>)/.test(text) && !(isFeature && text.includes('@id:'))) return null;
  const draft = new Draft(OPENFASTTRACE, path);
  const lines = linesOf(withoutSwitchedOff(text), path);
  const coverage = isFeature ? addScenarioItems(draft, lines) : [];
  for (const [index, asWritten] of lines.entries()) {
    if (!asWritten.includes('->')) continue;
    const written = withSingleTargets(asWritten);
    let isInComment = false;
    for (const match of written.matchAll(tagPattern())) {
      const [, type = '', ownName, ownRevision, targetType = '', targetName = '', revision, needs] = match;
      const line = index + 1;
      const link = { type, target: itemId(targetType, targetName), revision: Number(revision), path, line };
      const before = written.slice(Math.max(0, match.index - 12), match.index);
      isInComment = OPENS_COMMENT.test(before) || (isInComment && before.endsWith('] '));
      if (needs === undefined || isMarkdown(path) || !isInComment) {
        // The trace reads no comments in a feature file.
        coverage.push({ ...link, isPlainTag: !isFeature });
        continue;
      }
      const name = ownName ?? targetName;
      const isRepeat = draft.nodes.at(-1)?.line === line && draft.nodes.at(-1)!.id === itemId(type, name);
      const node = isRepeat
        ? draft.nodes.at(-1)!
        : draft.add('requirement', itemId(type, name), {
            title: name,
            label: `${type}~${name}`,
            kind: type,
            line,
            attributes: { needs: wordsIn(needs) },
            revision: ownRevision ? Number(ownRevision) : undefined,
          });
      coverage.push({ ...link, by: node.id });
    }
  }
  return { ...draft.reading, coverage };
}
