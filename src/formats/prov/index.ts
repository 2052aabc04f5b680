// prov: specs, constraints and plans as YAML, and traces from code to their steps. Read from its description alone.
import { addTo, unique } from '../../model/collections.js';
import { quoted, type Diagnostic } from '../../model/finding.js';
import { LIMITS } from '../../model/limits.js';
import { Draft, resolved } from '../shared/draft.js';
import { mergeReadings, type Format, type Reading } from '../format.js';
import type { Source } from '../source.js';
import { PROV, readFile } from './file.js';
import { readTraces } from './traces.js';

const OWN_FILE = /\.(?:spec|constraints)\.ya?ml$/i;
const PLAN_FILE = /(?:^|\/)plans\/[^/]+$/i;
export const TRACE_FILE = /(?<=^|\/)\.prov\/(?:graph\.json|mappings\/.+)$/i;

/** Gives each step the files that are traced to it. */
async function withTraces(source: Source, reading: Reading): Promise<Reading> {
  const files = ['.json', '.yaml', '.yml'].flatMap((extension) => source.matching(extension, TRACE_FILE));
  // The tool may keep anything there, so a file that we cannot read is no fault.
  const parsed = await source.probe(files, { name: 'prov-traces', maxBytes: LIMITS.fileBytes, parse: readTraces });
  const byStep = new Map<string, string>();
  const traced = new Map<string, string[]>();
  for (const { id, type, label, aliases = [] } of reading.nodes)
    if (type === 'task') for (const name of [label!, ...aliases]) byStep.set(name, id);
  for (const [file, traces] of parsed) {
    const root = file.replace(TRACE_FILE, '');
    for (const { step, paths } of traces.filter((trace) => byStep.has(trace.step))) {
      for (const path of paths.map((written) => root + written))
        if (source.has(path) && !OWN_FILE.test(path) && !PLAN_FILE.test(path)) addTo(traced, byStep.get(step)!, path);
    }
  }
  const nodes = reading.nodes.map((node) =>
    traced.has(node.id) ? { ...node, codePaths: unique(traced.get(node.id)!) } : node,
  );
  return { ...reading, nodes };
}

/** A part is connected through its file. A plan needs a spec, and the others anything at all. */
function disconnected({ nodes, edges }: Reading): Diagnostic[] {
  const draft = new Draft(PROV);
  const connected = new Set([...nodes.map(({ parent }) => parent), ...edges.flatMap(({ src, dst }) => [src, dst])]);
  const derived = new Set(edges.filter(({ type }) => type === 'implements').map(({ src }) => src));
  for (const node of nodes.filter(({ parent }) => !parent)) {
    const name = quoted(node.label!);
    if (node.kind === 'plan' && !derived.has(node.id))
      draft.report('disconnected', node, `${name} derives from no spec.`, 'Name the spec that it carries out.');
    else if (!connected.has(node.id))
      draft.report('disconnected', node, `${name} holds nothing, and nothing cites it.`, 'Fill it in, or remove it.');
  }
  return draft.diagnostics;
}

async function read(source: Source): Promise<Reading> {
  const parse = async (pattern: RegExp, except?: RegExp): Promise<Reading[]> => {
    const paths = [...source.matching('.yaml', pattern), ...source.matching('.yml', pattern)];
    const own = paths.filter((path) => !except?.test(path));
    return [...(await source.parse(own, { name: 'prov-file', parse: readFile })).values()];
  };
  const found = mergeReadings(await parse(OWN_FILE));
  if (found.nodes.length === 0) return found;
  const reading = resolved(PROV, mergeReadings([found, ...(await parse(PLAN_FILE, OWN_FILE))]));
  return withTraces(source, { ...reading, diagnostics: [...reading.diagnostics, ...disconnected(reading)] });
}

export const prov: Format = {
  name: PROV,
  recordsApproval: true,
  checks: {
    'malformed-id': { level: 'warn', firesWhen: 'An id is not of a form such as `spec:loans:v1`.' },
    'duplicate-id': 'warn',
    'unresolved-reference': 'warn',
    disconnected: { level: 'info', firesWhen: 'A plan derives from no spec, or a node is linked to nothing.' },
  },
  read,
};
