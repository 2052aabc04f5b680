// Fits CHANGE_WEIGHTS on what authors edited along with their code, and CHANGE_CHANCE on labels.json.
import { createHash } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { chanceOf, SURE, weighted } from '../../src/trace/inferred/model.js';
import { ranked, type Candidate } from '../../src/trace/inferred/rank-change.js';
import { Clone } from './commits.js';
import { fitChance, fitRanking, printCalibration } from './regression.js';

/** Model-labelled: by repository, commit and the digest of a requirement's id, whether the commit's code touches it. */
type Labels = Record<string, Record<string, Record<string, boolean>>>;
export const LABELS = JSON.parse(readFileSync(new URL('labels.json', import.meta.url), 'utf8')) as Labels;

const MOST_COMMITS = 60;
const CANDIDATES_KEPT = 100;

interface Question {
  repository: string;
  candidates: { evidence: Candidate['evidence']; isRight: boolean; label?: boolean }[];
  /** Its authors edited a requirement. */
  hasAnswer: boolean;
}

const digestOf = (id: string): string => createHash('sha1').update(id).digest('hex').slice(0, 8);

async function questionsOf(repository: string, dir: string): Promise<Question[]> {
  const clone = new Clone(dir);
  const answers = new Map<string, string[]>();
  for (const commit of await clone.commitsWithSpecs()) {
    const edited = answers.size < MOST_COMMITS ? await clone.editedBy(commit) : undefined;
    if (edited) answers.set(commit.slice(0, 12), edited);
  }
  const labels = LABELS[repository] ?? {};
  const questions: Question[] = [];
  for (const commit of new Set([...answers.keys(), ...Object.keys(labels)])) {
    const links = await clone.linksOf(commit);
    const candidates = links?.candidates.slice(0, CANDIDATES_KEPT).map(({ target, evidence }) => {
      const { id } = links.index.targets[target]!;
      return { evidence, isRight: answers.get(commit)?.includes(id) ?? false, label: labels[commit]?.[digestOf(id)] };
    });
    if (candidates) questions.push({ repository, candidates, hasAnswer: answers.has(commit) });
  }
  return questions;
}

function answered({ candidates }: Question, weights: Parameters<typeof ranked>[1]) {
  const all = candidates.map(({ evidence }) => evidence);
  return ranked(all, weights).map(({ target, standing }) => ({ ...candidates[target]!, standing }));
}

function fit(questions: Question[]) {
  const weights = fitRanking(questions.map(({ candidates }) => candidates));
  const labelled = questions
    .flatMap((question) => answered(question, weights))
    .filter(({ label }) => label !== undefined);
  return {
    weights,
    chance: fitChance(labelled.map(({ standing, label }) => ({ evidence: standing, isRight: label! }))),
  };
}

type Guess = { chance: number; isRight: boolean; label?: boolean };

function printShares(name: string, lists: Guess[][]): void {
  const share = (some: unknown[], of: unknown[]): string => `${Math.round((100 * some.length) / (of.length || 1))}%`;
  const right = (all: Guess[][], most: number) =>
    all.filter((list) => list.slice(0, most).some(({ isRight }) => isRight));
  const sure = lists.map((list) => list.filter(({ chance }) => chance >= SURE)).filter(({ length }) => length > 0);
  const ranks = `first ${share(right(lists, 1), lists)}, among five ${share(right(lists, 5), lists)}`;
  console.log(
    `  ${name}, ${lists.length} commits: ${ranks}, sure ${share(sure, lists)}, then right ${share(right(sure, 3), sure)}`,
  );
}

/** `clones` gives each repository's folder. Every figure is of a repository that was left out of the fit. */
export async function fitChanges(clones: Map<string, string>): Promise<void> {
  const questions: Question[] = [];
  for (const [repository, dir] of clones) questions.push(...(await questionsOf(repository, dir)));
  const results = [...clones.keys()].flatMap((left) => {
    const { weights, chance } = fit(questions.filter(({ repository }) => repository !== left));
    const own = questions
      .filter(({ repository }) => repository === left)
      .map((question) => ({
        hasAnswer: question.hasAnswer,
        guesses: answered(question, weights).map((each) => ({
          ...each,
          chance: chanceOf(weighted(chance, each.standing)),
        })),
      }));
    printShares(
      left,
      own.filter(({ hasAnswer }) => hasAnswer).map(({ guesses }) => guesses),
    );
    return own;
  });
  const withAnswer = results.filter(({ hasAnswer }) => hasAnswer).map(({ guesses }) => guesses);
  printShares('All', withAnswer);
  console.log('  Confidence against "its authors edited it":');
  printCalibration(withAnswer.flat());
  console.log('  Confidence against the model-labelled "the code touches it":');
  const labelled = results.flatMap(({ guesses }) => guesses).filter(({ label }) => label !== undefined);
  printCalibration(labelled.map(({ chance, label }) => ({ chance, isRight: label! })));
  console.log('  CHANGE_WEIGHTS and CHANGE_CHANCE', fit(questions));
}
