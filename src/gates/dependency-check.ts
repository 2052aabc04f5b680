import * as z from 'zod';
import { listOf } from '../parsing/yaml.js';
import { componentsOf, declaredDependencies, includesId } from '../graph/components.js';
import { coversNode } from '../graph/gate-scope.js';
import { quoted, type Problem } from '../model/finding.js';
import type { Node } from '../model/graph.js';
import { settingsOf, type Check, type GateContext, type DescribedCheck } from './check.js';
import { importProblem, importsToJudge } from './imports.js';

interface AllowList {
  ids: string[];
  /** The smallest change that makes a dependency legal. */
  howToAllow(id: string): string;
  /** False when it is only what the component declares, and so cannot judge declarations. */
  isExplicit: boolean;
}

const settingsSchema = z.object({ allowed_dependencies: listOf(z.string()).optional() });

/** From the target branch. A component that the pull request brings speaks for itself. */
function allowListOf(context: GateContext, component: Node): AllowList {
  const { gate, change } = context;
  const { graph } = change.policy.graph.get(component.id) ? change.policy : change.head;
  const own = graph.get(component.id) ?? component;
  const list = (ids: string[], key: string, path: string, isExplicit: boolean): AllowList => ({
    ids,
    isExplicit,
    howToAllow: (id) => `first merge a pull request that adds ${quoted(id)} to ${quoted(key)} in ${quoted(path)}`,
  });
  const configured = settingsOf(context, settingsSchema).allowed_dependencies;
  if (configured) return list(configured, 'allowed_dependencies', gate.path, true);
  if (own.allowedDependencies) return list(own.allowedDependencies, 'allowed_components', own.path, true);
  return list(declaredDependencies(graph, own.id), 'depends_on', own.path, false);
}

function declarationProblems(context: GateContext): Problem[] {
  const { head, diff } = context.change;
  const { graph } = head;
  return diff.edgesAdded.flatMap((edge) => {
    const [source, target] = [graph.get(edge.src), graph.get(edge.dst)];
    if (!source || !target || (edge.type !== 'depends_on' && edge.type !== 'consumes')) return [];
    const [from] = componentsOf(graph, source);
    const providers = componentsOf(graph, target);
    if (!from || providers.length === 0 || !coversNode(context.gate, graph, from)) return [];
    const allowed = allowListOf(context, from);
    const isAllowed =
      includesId(allowed.ids, target.id) || providers.some(({ id }) => id === from.id || includesId(allowed.ids, id));
    if (isAllowed || !allowed.isExplicit) return [];
    const to = providers[0]!.id;
    return {
      message: `${quoted(from.id)} may not depend on ${quoted(to)}, and ${quoted(source.id)} declares that it does.`,
      fix: `Remove the link, or ${allowed.howToAllow(to)}.`,
      path: edge.path,
      line: edge.line,
      node: from.id,
    };
  });
}

const runDependencyCheck: Check = async (context) => {
  const crossings = (await importsToJudge(context)).filter(({ from, into }) => from && into.length > 0);
  const importProblems = crossings.flatMap((entry) => {
    const allowed = allowListOf(context, entry.from!);
    if (entry.into.some(({ id }) => includesId(allowed.ids, id))) return [];
    const to = entry.into[0]!.id;
    const message = `${quoted(entry.from!.id)} may not depend on ${quoted(to)}, and imports ${quoted(entry.specifier)} from it.`;
    const problem = importProblem(entry, message, `Remove the import, or ${allowed.howToAllow(to)}.`);
    return [{ ...problem, existing: entry.isOldCrossing }];
  });
  return { problems: [...declarationProblems(context), ...importProblems] };
};

export const dependencyCheck: DescribedCheck = {
  failsWhen: "A new import or declared dependency is outside the component's allow-list.",
  why: 'A boundary holds only while each crossing of it is a decision.',
  run: runDependencyCheck,
};
