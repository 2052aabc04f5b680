import { gzipSync } from 'node:zlib';
import { filesOf } from '../graph/graph.js';
import { unique } from '../model/collections.js';
import { isPart } from '../model/graph.js';
import { PageQueries, type ViewedState } from './page-queries.js';
import { QUESTIONS, type Question } from './data.js';
import { renderPage } from './page.js';

/** In a larger graph, a requirement or task shares the impact and the trace of its spec. */
const MOST_NODES_WITH_PARTS = 5000;

async function allAnswers(queries: PageQueries, question: Question): Promise<[key: string, answer: unknown][]> {
  const nodes = [...queries.intent.graph.nodes.values()];
  if (question === 'file') return [...(await queries.files(unique(nodes.flatMap(filesOf))))];
  if (question !== 'impact' && question !== 'trace') return [['', await queries.answer(question)]];
  const answers: [string, unknown][] = [];
  for (const node of nodes) {
    if (!isPart(node) || nodes.length <= MOST_NODES_WITH_PARTS)
      answers.push([node.id, await queries.answer(question, node.id)]);
  }
  return answers;
}

/** The viewer as one HTML file. Each question's answers are packed apart, so the page unpacks only what it shows. */
export async function exportViewer(state: ViewedState): Promise<string> {
  const queries = new PageQueries(state, { allowsEdits: false });
  const packs = new Map<string, string>();
  for (const question of QUESTIONS)
    packs.set(question, gzipSync(queries.serialise(await allAnswers(queries, question))).toString('base64'));
  return renderPage(packs);
}
