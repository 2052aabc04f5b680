import { isSourceFile } from '../../code/languages.js';
import { PROV } from '../../formats/prov/file.js';
import { TRACE_FILE } from '../../formats/prov/index.js';
import type { ChangeSet } from '../../change/change-set.js';
import type { Graph } from '../../graph/graph.js';
import { quoted, quotedList } from '../../model/finding.js';
import type { Node } from '../../model/graph.js';
import type { Rule } from '../rule.js';

const tracedSteps = (graph: Graph): Node[] =>
  graph.ofType('task').filter(({ format, codePaths }) => format === PROV && codePaths);

/** Only where a project has traces that we could read. */
export const untracedFile: Rule = {
  name: `${PROV}/untraced-file`,
  firesWhen: 'A new source file has no trace.',
  why: 'Nothing says which step the file serves.',
  level: 'info',
  group: 'drift',
  onChange(change) {
    const { graph, snapshot } = change.head;
    const traced = new Set(tracedSteps(graph).flatMap(({ codePaths }) => codePaths!));
    if (traced.size === 0) return [];
    const roots = [...snapshot.files.keys()]
      .filter((path) => TRACE_FILE.test(path))
      .map((path) => path.replace(TRACE_FILE, ''));
    const projects = [...new Set(roots)];
    return change
      .codeFiles()
      .filter(({ status, path }) => status === 'added' && isSourceFile(path) && !traced.has(path))
      .filter(({ path }) => projects.some((root) => path.startsWith(root)))
      .map(({ path }) => ({
        message: `${quoted(path)} is traced to no step of a plan.`,
        fix: 'Trace it to the step that it carries out, and commit `.prov/`.',
        path,
        line: 1,
      }));
  },
};

/** A step that names its requirements answers to those, and any other to its plan's whole spec. */
function nodesAbove(graph: Graph, step: Node): Node[] {
  const withParts = (document: Node): Node[] => [document, ...graph.partsOf(document.id)];
  const own = graph.targets(step.id, 'implements');
  const asked = own.length > 0 ? own : graph.targets(step.parent!, 'implements').flatMap(withParts);
  return [step, ...asked, ...graph.targets(step.parent!, 'gated_by').flatMap(withParts)];
}

const rewordedIds = ({ diff }: ChangeSet): Set<string> =>
  new Set(diff.changed.filter(({ sections }) => sections.length > 0).map(({ after }) => after.id));

export const staleFile: Rule = {
  name: `${PROV}/stale-file`,
  firesWhen: "Something above a step changes, and the step's files stay as they are.",
  why: 'The files may still do what the old text asked for.',
  level: 'info',
  group: 'drift',
  onChange(change) {
    const { graph } = change.head;
    const steps = tracedSteps(graph);
    if (steps.length === 0) return [];
    const reworded = rewordedIds(change);
    const touched = new Set(change.files.map(({ path }) => path));
    return steps.flatMap((step) => {
      const cause = nodesAbove(graph, step).find(({ id }) => reworded.has(id));
      if (!cause || step.codePaths!.some((path) => touched.has(path))) return [];
      return {
        message: `${quoted(cause.label!)} changed, and what is traced to ${quoted(step.label!)} did not: ${quotedList(step.codePaths!)}.`,
        fix: 'Check that the code still does what is asked.',
        path: cause.path,
        line: cause.line,
        node: cause.id,
      };
    });
  },
};
