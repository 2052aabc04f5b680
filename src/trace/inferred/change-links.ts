// The requirements that a pull request's code seems to serve.
import type { ChangeSet } from '../../change/change-set.js';
import { editedCode, type EditedFile } from '../../change/edited-code.js';
import { isSourceFile } from '../../code/languages.js';
import { specsOf } from '../../graph/components.js';
import { oncePer } from '../../model/collections.js';
import type { Delta } from '../../model/graph.js';
import { excerptsOf, lineWith } from './excerpts.js';
import { subjectsOfTest } from './neighbours.js';
import { historyOf, pastOf, SHORT_HISTORY } from './past.js';
import { fitOf, rankChange, type Candidate, type FileFit } from './rank-change.js';
import { groundsOf } from './reasons.js';
import { TargetTerms } from './target-terms.js';
import { targetsOf, targetsOfDeltas, unarchivedDeltas, withDeltas, type Target } from './targets.js';
import { WordIndex } from './word-index.js';

export interface LinkedLine {
  path: string;
  line: number;
  isTest: boolean;
}

export interface Guess {
  chance: number;
  reason: string;
  /** The best first. */
  places: LinkedLine[];
}

/** A file serves a requirement that fits it at least this well, next to the one that fits it best. */
const NEARLY_BEST = 0.6;
const LEAST_LIKENESS = 0.06;
const LIKENESS_OF_A_FIT = 0.12;
const LEAST_PAST = 0.1;
const MOSTLY_UNARCHIVED = 3;
const MOST_TARGETS_OF_ALL_COMPONENTS = 5000;
const MOST_PLACES = 12;

/** The deltas of the proposals that a pull request brings or cites. */
export const deltasOfChange = oncePer((change: ChangeSet): Delta[] =>
  change.head.graph
    .ofType('spec')
    .flatMap((spec) => (spec.deltas?.length && change.citesOrChanges(spec) ? spec.deltas : [])),
);

/** The head's targets, with the change's own deltas. Where a team hardly ever archives, its open proposals are its specs. */
export const targetsOfChange = oncePer((change: ChangeSet): Target[] => {
  const { graph } = change.head;
  const unarchived = unarchivedDeltas(graph);
  const standing = unarchived.length > graph.ofType('requirement').length * MOSTLY_UNARCHIVED ? unarchived : [];
  return withDeltas(targetsOf(graph), [...standing, ...deltasOfChange(change)]);
});

/** Among very many requirements, those of other components than the changed ones are left out. */
const specsElsewhere = oncePer((change: ChangeSet): Set<string> => {
  if (targetsOfChange(change).length <= MOST_TARGETS_OF_ALL_COMPONENTS) return new Set();
  const { graph } = change.head;
  const changed = new Set(change.files.flatMap(({ path }) => change.componentsAt(path)).map(({ id }) => id));
  const others = graph.ofType('component').filter(({ id }) => !changed.has(id));
  const elsewhere = new Set(others.flatMap(({ id }) => specsOf(graph, id)).map(({ id }) => id));
  for (const id of changed) for (const spec of specsOf(graph, id)) elsewhere.delete(spec.id);
  return elsewhere;
});

function nearTo(change: ChangeSet, targets: Target[]): Target[] {
  const elsewhere = specsElsewhere(change);
  return elsewhere.size > 0 ? targets.filter(({ spec }) => !elsewhere.has(spec)) : targets;
}

export const termsOfChange = oncePer((change: ChangeSet): TargetTerms => {
  const { cache, graph } = change.head;
  return new TargetTerms(cache)
    .expect('requirement-terms', nearTo(change, targetsOf(graph)))
    .expect('delta-terms', targetsOfDeltas(unarchivedDeltas(graph)));
});

export const indexOfChange = oncePer(
  (change: ChangeSet) => new WordIndex(nearTo(change, targetsOfChange(change)), termsOfChange(change)),
);

/** The evidence for one change, and the questions that it answers. */
export class ChangeLinks {
  readonly candidates: Candidate[];

  constructor(
    readonly index: WordIndex,
    private readonly fits: FileFit[],
  ) {
    this.candidates = rankChange(index, fits);
  }

  /** Nothing where no file gives a reason. */
  guessFor({ target, chance }: Candidate): Guess | undefined {
    const weightOf = (fit: FileFit): number =>
      (fit.likeness[target]! + (fit.past.get(target) ?? 0) / 2) * (fit.excerpt.isTest ? 0.5 : 1);
    const grounded = this.fits
      .toSorted((a, b) => weightOf(b) - weightOf(a))
      .filter((fit, rank) => rank === 0 || this.serves(fit, target))
      .slice(0, MOST_PLACES)
      .flatMap(({ excerpt, records }) => {
        const grounds = groundsOf(this.index, target, excerpt.bag, records);
        return grounds ? [{ excerpt, ...grounds }] : [];
      });
    const places = grounded.map(({ excerpt, terms }) => ({
      path: excerpt.file.path,
      line: lineWith(excerpt, terms.slice(0, 6), this.index.vocabulary),
      isTest: excerpt.isTest,
    }));
    return grounded[0] && { chance, reason: grounded[0].reason, places };
  }

  /** Some requirement fits the file, though the change as a whole may be about others. */
  fitsAnything(file: EditedFile): boolean {
    const { excerpt, likeness, best, past, records } = this.fits.find((fit) => fit.excerpt.file === file)!;
    const recorded = [...past].filter(([, share]) => share >= LEAST_PAST).map(([target]) => target);
    const targets = [...(best >= LIKENESS_OF_A_FIT ? [likeness.indexOf(best)] : []), ...recorded];
    return targets.some((target) => groundsOf(this.index, target, excerpt.bag, records));
  }

  private serves({ likeness, best, past }: FileFit, target: number): boolean {
    const isAlike = likeness[target]! >= Math.max(LEAST_LIKENESS, best * NEARLY_BEST);
    return isAlike || (past.get(target) ?? 0) >= LEAST_PAST;
  }
}

const historyOfChange = oncePer(({ history }: ChangeSet) => historyOf(history?.repository, history?.mergeBase));

/** Lets git read the history on another core, where links are likely to need it. */
export function startReadingHistory(change: ChangeSet): void {
  const editsCode = change.files.some(({ path }) => isSourceFile(path));
  // Whoever needs the history meets its failure.
  if (editsCode && targetsOfChange(change).length > 0) historyOfChange(change).catch(() => {});
}

/** For the pull request's own files, or for others that stand in for them. */
export async function linksOfFiles(change: ChangeSet, files: EditedFile[]): Promise<ChangeLinks> {
  const reading = historyOfChange(change);
  const index = indexOfChange(change);
  const excerpts = excerptsOf(files, index.vocabulary);
  const history = await reading;
  if (!history || history.isShallow) change.notes.add(SHORT_HISTORY);

  // A test that has no past of its own leads to the code that it imports.
  const pathsOf = ({ path, formerPath }: EditedFile): string[] => [...new Set([path, formerPath])];
  const subjects = new Map(
    excerpts.map(({ file, isTest }) => [
      file,
      isTest ? subjectsOfTest(change.head.snapshot, file.path, file.after) : [],
    ]),
  );
  const wanted = new Set([...files.flatMap(pathsOf), ...[...subjects.values()].flat()]);
  const past = await pastOf(change.head, index.targets, history, wanted);
  const recordsOf = (paths: string[]) => paths.flatMap((path) => past.get(path) ?? []);
  const fits = excerpts.map((excerpt) => {
    const own = recordsOf(pathsOf(excerpt.file));
    return fitOf(index, excerpt, own.length > 0 ? own : recordsOf(subjects.get(excerpt.file)!));
  });
  return new ChangeLinks(index, fits);
}

/** Nothing where there is no requirement, or no code changes. */
export const changeLinks = oncePer(async (change: ChangeSet): Promise<ChangeLinks | undefined> => {
  if (targetsOfChange(change).length === 0) return undefined;
  const files = await editedCode(change);
  return files.length > 0 ? linksOfFiles(change, files) : undefined;
});
