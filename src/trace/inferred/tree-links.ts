// Guesses which files of a tree serve which requirement.
import { mayBeCode } from '../../change/edited-code.js';
import { isManifest, isTestFile } from '../../code/file-roles.js';
import { isSourceFile } from '../../code/languages.js';
import type { Repository } from '../../git/repository.js';
import type { Intent } from '../../graph/intent.js';
import { groupBy, oncePer, unique } from '../../model/collections.js';
import { excusedBy } from '../../model/globs.js';
import { bagIn, fileWords } from './file-words.js';
import { asConfidence, chanceOf, FILE_WEIGHTS, LEAST_CHANCE, PAST_WEIGHTS, weighted } from './model.js';
import { filesUsed } from './neighbours.js';
import { historyOf, pastOf, SHORT_HISTORY } from './past.js';
import { filePairs, type CodeFile, type FilePair } from './rank-files.js';
import { groundsOf } from './reasons.js';
import { focusOf, type LinkRecord } from './records.js';
import { TargetTerms } from './target-terms.js';
import { targetsOf } from './targets.js';
import { WordIndex } from './word-index.js';

export interface InferredLink {
  node: string;
  path: string;
  kind: 'code' | 'test';
  confidence: number;
  reason: string;
}

const MOST_FILES = 10_000;
const MOST_OF_A_REQUIREMENT = 8;
/** A record that lists more than this suggests no link by itself. */
const LEAST_FOCUS = 0.15;
const SCRIPT_OR_PAGE =
  /\.(?:sh|bash|ps1|sql|tf|html|jsp|s?css|proto|graphql)$|(?:^|\/)(?:Dockerfile|Makefile)$|^\.github\/workflows\//;
const SAMPLES = /(?:^|\/)(?:fixtures|testdata|__snapshots__|__stories__|vendor|third_party|dist)\//;

function linkablePaths({ snapshot, graph, config }: Intent, past: Map<string, LinkRecord[]>): string[] {
  const isExcused = excusedBy(config);
  const isProgram = (path: string): boolean =>
    isSourceFile(path) || SCRIPT_OR_PAGE.test(path) || (past.has(path) && !isManifest(path));
  return [...snapshot.files.keys()].filter(
    (path) =>
      isProgram(path) && mayBeCode(path) && !SAMPLES.test(path) && !isExcused(path) && graph.inFile(path).length === 0,
  );
}

export async function codeFilesOf(
  intent: Intent,
  index: WordIndex,
  paths: string[],
  past: Map<string, LinkRecord[]>,
): Promise<CodeFile[]> {
  const { values } = await intent.cache.parse(intent.snapshot, paths, fileWords);
  return [...values].flatMap(([path, words]) => {
    if (!words) return [];
    const focused = (past.get(path) ?? []).filter((record) => focusOf(record) >= LEAST_FOCUS);
    return {
      path,
      isTest: isTestFile(path),
      bag: bagIn(index.vocabulary, words),
      uses: filesUsed(intent.snapshot, path, words.uses),
      alsoWeigh: unique(focused.flatMap(({ targets }) => targets)),
    };
  });
}

function chanceOfPair({ target, evidence }: FilePair, isOfItsSpec: boolean, records: LinkRecord[] = []): number {
  const focus = records.reduce((sum, record) => sum + (record.targets.includes(target) ? focusOf(record) : 0), 0);
  const past = { focus: Math.tanh(focus), elsewhere: Number(records.length > 0 && !isOfItsSpec) };
  return chanceOf(weighted(FILE_WEIGHTS, evidence) + weighted(PAST_WEIGHTS, past));
}

/** The likeliest links come first. */
export async function inferLinks(
  intent: Intent,
  repository?: Repository,
): Promise<{ links: InferredLink[]; notes: string[] }> {
  const targets = targetsOf(intent.graph);
  if (targets.length === 0) return { links: [], notes: [] };
  const reading = historyOf(repository, intent.snapshot.commit);
  const index = new WordIndex(targets, new TargetTerms(intent.cache).expect('requirement-terms', targets));
  const history = await reading;
  const past = await pastOf(intent, targets, history);
  const paths = linkablePaths(intent, past).sort((a, b) => Number(past.has(b)) - Number(past.has(a)));

  const specsOf = oncePer(
    ({ path }: CodeFile) => new Set(past.get(path)?.flatMap((record) => record.targets.map((at) => targets[at]!.spec))),
  );
  const likely = filePairs(index, await codeFilesOf(intent, index, paths.slice(0, MOST_FILES), past))
    .map((pair) => {
      const isOfItsSpec = specsOf(pair.file).has(targets[pair.target]!.spec);
      return { ...pair, chance: chanceOfPair(pair, isOfItsSpec, past.get(pair.file.path)) };
    })
    .filter(({ chance }) => chance >= LEAST_CHANCE.file)
    .sort((a, b) => b.chance - a.chance);
  const links = [...groupBy(likely, ({ target, file }) => `${target} ${file.isTest}`).values()]
    .flatMap((pairs) => pairs.slice(0, MOST_OF_A_REQUIREMENT))
    .flatMap(({ file: { path, isTest, bag }, target, chance }): InferredLink[] => {
      const reason = groundsOf(index, target, bag, past.get(path) ?? [])?.reason;
      return reason
        ? [
            {
              node: targets[target]!.id,
              path,
              kind: isTest ? 'test' : 'code',
              confidence: asConfidence(chance),
              reason,
            },
          ]
        : [];
    });
  const notes = [
    ...(history?.isShallow ? [SHORT_HISTORY] : []),
    ...(paths.length > MOST_FILES
      ? [`Links were guessed for ${MOST_FILES} of the ${paths.length} files of code.`]
      : []),
  ];
  return { links: links.sort((a, b) => b.confidence - a.confidence), notes };
}
