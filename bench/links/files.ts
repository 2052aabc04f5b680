// Fits FILE_WEIGHTS on CoEST's data sets, whose links people labelled, as the LiSSA paper (ICSE 2025) packages them.
import { posix } from 'node:path';
import { Repository } from '../../src/git/repository.js';
import { memorySnapshot, readTexts, type Snapshot } from '../../src/git/snapshot.js';
import { loadIntent } from '../../src/review/load.js';
import { chanceOf, FILE_WEIGHTS, LEAST_CHANCE, weighted } from '../../src/trace/inferred/model.js';
import { filePairs } from '../../src/trace/inferred/rank-files.js';
import { targetsOf } from '../../src/trace/inferred/targets.js';
import { codeFilesOf } from '../../src/trace/inferred/tree-links.js';
import { WordIndex } from '../../src/trace/inferred/word-index.js';
import { fitChance, printCalibration } from './regression.js';

const ROOT = 'LiSSA-RATLR-V2/lissa/datasets/req2code';
const DATA_SETS = ['eTour_en', 'iTrust', 'SMOS'];

const stemOf = (path: string): string => posix.parse(path.trim()).name;

async function examplesOf(snapshot: Snapshot, name: string) {
  const read = (folder: string) =>
    readTexts(
      snapshot,
      [...snapshot.files.keys()].filter((path) => path.startsWith(`${ROOT}/${name}/${folder}`)),
    );
  const useCases = [...(await read('UC/'))].map(
    ([path, text]) => `### Requirement: ${stemOf(path)}\n${text.replace(/\s+/g, ' ')}\n`,
  );
  const code = [...(await read('CC/'))];
  const [answers = ''] = (await read('answer.csv')).values();
  const right = new Set(
    answers
      .trim()
      .split(/[\r\n]+/)
      .map((line) => line.split(',').map(stemOf).join()),
  );
  const files = Object.fromEntries(code.map(([path, text]) => [`src/${stemOf(path)}.java`, text]));
  const intent = await loadIntent(
    memorySnapshot({ ...files, 'openspec/specs/system/spec.md': `## Requirements\n\n${useCases.join('\n')}` }),
  );
  const index = new WordIndex(targetsOf(intent.graph));
  const pairs = filePairs(index, await codeFilesOf(intent, index, Object.keys(files), new Map()));
  // Each data set has the same say, whatever its size.
  const examples = pairs.map(({ file, target, evidence }) => {
    return {
      evidence,
      isRight: right.has(`${index.targets[target]!.title},${stemOf(file.path)}`),
      weight: 300 / right.size,
    };
  });
  return { name, examples, links: right.size };
}

export async function fitFiles(clone: string): Promise<void> {
  const snapshot = await (await Repository.open(clone)).snapshot('HEAD');
  const sets = (await Promise.all(DATA_SETS.map((name) => examplesOf(snapshot, name)))).filter(
    ({ examples }) => examples.length > 0,
  );
  const guesses = sets.flatMap((set) => {
    const weights = fitChance(sets.filter((other) => other !== set).flatMap(({ examples }) => examples));
    const found = (each: typeof weights) =>
      set.examples
        .map(({ evidence, isRight }) => ({ chance: chanceOf(weighted(each, evidence)), isRight }))
        .filter(({ chance }) => chance >= LEAST_CHANCE.file);
    const f1 = (each: typeof weights) =>
      ((2 * found(each).filter(({ isRight }) => isRight).length) / (found(each).length + set.links)).toFixed(2);
    console.log(
      `  ${set.name}: F1 ${f1(weights)} when left out of the fit, and ${f1(FILE_WEIGHTS)} with the shipped weights`,
    );
    return found(weights);
  });
  printCalibration(guesses);
  console.log('  FILE_WEIGHTS', fitChance(sets.flatMap(({ examples }) => examples)));
}
