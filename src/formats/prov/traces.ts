// The traces in `.prov/`. Their layout is not published, so this relies only on what a trace is: one record that
// holds a step's id and a file's path, as keys or as values.
import { unique } from '../../model/collections.js';
import { readJson } from '../../parsing/data.js';
import { isRecord, readYaml } from '../../parsing/yaml.js';

export interface Trace {
  step: string;
  /** Words that may be paths. The reader keeps those that exist. */
  paths: string[];
}

const STEP = /^(?:step:\S+|plan:\S+:step-\d+)$/;
// As in `code:src/loan.ts:12-30`.
const PATH = /^(?:[a-z]+:)?(?:\.\/)?([^:#]+\.\w+)(?:[:#].*)?$/;

const asPath = (word: string): string[] => PATH.exec(word.replaceAll('\\', '/'))?.slice(1) ?? [];

const wordsIn = (value: unknown): string[] => [value].flat().filter((item) => typeof item === 'string');

/** `around` are the words of the records and keys that hold this value. */
function tracesIn(value: unknown, around: string[]): Trace[] {
  if (Array.isArray(value) && value.some(isRecord)) return value.flatMap((item) => tracesIn(item, around));
  const entries = isRecord(value) ? Object.entries(value) : [];
  // A table by step or by path is many records.
  if (entries.some(([key]) => STEP.test(key) || PATH.test(key)))
    return entries.flatMap(([key, entry]) => tracesIn(entry, [key]));

  const own = isRecord(value) ? Object.values(value).flatMap(wordsIn) : wordsIn(value);
  const steps = unique([...around, ...own].filter((word) => STEP.test(word)));
  const paths = unique([...around, ...own].flatMap(asPath));
  // With several of each, nobody can say which belong together.
  const isClear = paths.length > 0 && (steps.length === 1 || paths.length === 1);
  const handedDown = [steps, paths].flatMap((words) => (words.length === 1 ? words : []));
  return [
    ...(isClear ? steps.map((step) => ({ step, paths })) : []),
    ...entries.flatMap(([, entry]) => ([entry].flat().some(isRecord) ? tracesIn(entry, handedDown) : [])),
  ];
}

export async function readTraces(text: string, path: string): Promise<Trace[]> {
  const { value } = /\.json$/i.test(path) ? await readJson(text) : readYaml(text);
  return tracesIn(value, []);
}
