import { needsNoSpec } from '../code/file-roles.js';
import { isSourceFile } from '../code/languages.js';
import { anyGlob } from '../model/globs.js';
import { componentsAt, componentsOf, isSpec } from '../graph/components.js';
import { isRetired } from '../graph/governance.js';
import type { Intent } from '../graph/intent.js';
import type { Links } from '../trace/links.js';
import { graphMeasures, measureOf, type Measure } from './measures.js';
import { isOwnFile, scanTree } from '../trace/stated/scan.js';
import { traceMatrix } from './trace.js';

export interface Coverage {
  measures: Measure[];
  orphans: {
    /** Specs in force that no code is traced or inferred to, and that belong to no component with code. */
    specs: string[];
    /** Source files that are linked to nothing, not even by a guess, and lie in no component. */
    code: string[];
  };
}

export async function coverageOf(intent: Intent, trace: Links): Promise<Coverage> {
  const { graph, snapshot, config } = intent;
  const rows = traceMatrix(intent, trace).map((row) => ({ ...row, id: row.node.id }));
  const measured = (measure: string, stated: 'code' | 'tests', kind: 'code' | 'test'): Measure => {
    const unstated = rows.filter((row) => row[stated].length === 0);
    const inferred = unstated.filter((row) => row.inferred.some((link) => link.kind === kind)).map(({ id }) => id);
    return { ...measureOf(measure, rows, (row) => row[stated].length > 0), inferred };
  };
  const measures = [
    measured('Requirements with code', 'code', 'code'),
    measured('Requirements with tests', 'tests', 'test'),
    ...(await graphMeasures(intent)),
  ];

  const facts = await scanTree(intent);
  const isExempt = anyGlob(config.exempt);
  const sources = [...snapshot.files.keys()].filter(
    (path) => isSourceFile(path) && !needsNoSpec(path) && !isExempt(path) && isOwnFile(intent)(path),
  );
  const homes = new Map(sources.map((path) => [path, componentsAt(graph, path)]));
  const withCode = new Set([...homes.values()].flat());
  const built = new Set(rows.filter(({ code }) => code.length > 0).map(({ node }) => node.parent));
  const specs = [...graph.nodes.values()]
    .filter((node) => isSpec(node) && !isRetired(node) && !built.has(node.id))
    .filter(
      (spec) =>
        ![spec, ...graph.partsOf(spec.id)].some(({ id }) => trace.toNode.has(id) || trace.inferred.toNode.has(id)),
    )
    .filter((spec) => !componentsOf(graph, spec).some((component) => withCode.has(component)));
  const code = sources.filter(
    (path) =>
      homes.get(path)!.length === 0 &&
      !trace.fromFile.has(path) &&
      !trace.inferred.fromFile.has(path) &&
      !facts.get(path)?.isUtility,
  );
  return { measures, orphans: { specs: specs.map(({ id }) => id), code } };
}
