import { declaredDependencies, includesId } from '../graph/components.js';
import { quoted } from '../model/finding.js';
import type { Rule } from './rule.js';

export const undeclaredDependency: Rule = {
  name: 'undeclared-dependency',
  firesWhen: 'A new import crosses components, and no `depends_on`, `consumes` or allow-list declares it.',
  why: 'Impact is worked out from declared dependencies, so a hidden one hides who is affected.',
  level: 'warn',
  group: 'drift',
  async onChange(change) {
    const { newCrossings } = await import('../change/new-imports.js');
    const isDeclared = (from: string, to: string): boolean =>
      includesId(change.policy.graph.get(from)?.allowedDependencies, to) ||
      change.sides.some(({ graph }) => includesId(declaredDependencies(graph, from), to));

    const undeclared = (await newCrossings(change)).filter(
      ({ from, into }) => !into.some(({ id }) => isDeclared(from!.id, id)),
    );
    return undeclared.map(({ from, into: [to], specifier, path, line }) => ({
      message: `${quoted(from!.id)} imports ${quoted(specifier)} from ${quoted(to!.id)}, and declares no dependency on it.`,
      fix: `Declare the dependency on ${quoted(to!.id)} in ${quoted(from!.path)}, or remove the import.`,
      path,
      line,
      node: from!.id,
      key: `${path} ${specifier}`,
    }));
  },
};
