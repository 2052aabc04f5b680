// The commands that ask the graph a question. They load on first use.
import type { Repository } from '../git/repository.js';
import type { Intent } from '../graph/intent.js';
import { coverageOf } from '../queries/coverage.js';
import { driftOf } from '../queries/drift.js';
import { linksOf, type Links } from '../trace/links.js';
import { reachOf } from '../queries/reach.js';
import { findTarget, traceFile, traceMatrix, traceNode, type Target } from '../queries/trace.js';
import { CannotJudge } from '../model/errors.js';
import { answerDot, answerMarkdown, answerMermaid, answerText, type Answer } from '../render/answers/answer.js';
import { coverageAnswer, driftAnswer, impactAnswer } from '../render/answers/graph-questions.js';
import { fileTraceAnswer, matrixAnswer, matrixCsv, nodeTraceAnswer } from '../render/answers/trace.js';
import { loadFrom } from '../local/load.js';
import { openRepository, type CommonOptions } from './options.js';
import { print, printJson, printNote, showProgress, wantsColour } from './output.js';
import { fromWhereUserStands } from './paths.js';

export interface Options extends CommonOptions<'text' | 'json' | 'markdown' | 'mermaid' | 'dot' | 'csv'> {
  rev?: string;
  matrix?: boolean;
}

interface Traced {
  repository: Repository;
  intent: Intent;
  code: Links;
}

async function open(options: Options): Promise<Traced> {
  const repository = await openRepository(options);
  showProgress('Reading the specs…');
  const intent = await loadFrom(repository, options.rev);
  showProgress('Linking requirements to code…');
  const code = await linksOf(intent, repository);
  for (const note of code.notes) printNote(note);
  return { repository, intent, code };
}

const targetOf = ({ repository, intent }: Traced, name: string): Target =>
  findTarget(intent, fromWhereUserStands(repository, intent, name));

function show<T extends object>({ format }: Options, value: T, describe: (value: T) => Answer): void {
  if (format === 'json') printJson({ version: '1.0', ...value });
  else if (format === 'markdown') print(answerMarkdown(describe(value)));
  else if (format === 'mermaid') print(answerMermaid(describe(value)));
  else if (format === 'dot') print(answerDot(describe(value)));
  else print(answerText(describe(value), { colour: wantsColour() }));
}

export async function impact(name: string, options: Options): Promise<void> {
  const traced = await open(options);
  show(options, await reachOf(traced.intent, traced.code, targetOf(traced, name)), impactAnswer);
}

export async function trace(name: string | undefined, options: Options): Promise<void> {
  if (name === undefined && !options.matrix) throw new CannotJudge('Name an id or a path, or ask for `--matrix`.');
  const traced = await open(options);
  const { intent, code } = traced;
  const target = name === undefined ? undefined : targetOf(traced, name);
  const wantsTable = options.matrix || options.format === 'csv';
  if (target && 'path' in target) {
    if (wantsTable) throw new CannotJudge('The matrix lists requirements. Name a spec or a component, or nothing.');
    return show(options, traceFile(intent, code, target.path, target.line), fileTraceAnswer);
  }
  const ofNode = target && traceNode(intent, code, target.node);
  if (ofNode && !wantsTable) return show(options, ofNode, nodeTraceAnswer);
  const rows = ofNode?.rows.filter(({ node }) => node.type === 'requirement') ?? traceMatrix(intent, code);
  if (options.format === 'csv') print(matrixCsv(rows));
  else show(options, { rows }, () => matrixAnswer(rows));
}

export async function coverage(options: Options): Promise<void> {
  const { intent, code } = await open(options);
  show(options, await coverageOf(intent, code), coverageAnswer);
}

export async function drift(options: Options): Promise<void> {
  const { repository, intent, code } = await open(options);
  showProgress('Reading the history…');
  show(options, await driftOf(intent, code, repository), driftAnswer);
  intent.cache.save();
}
