import { needsNoSpec } from '../../code/file-roles.js';
import { isSourceFile } from '../../code/languages.js';
import { addTo, unique } from '../../model/collections.js';
import type { Node } from '../../model/graph.js';
import { componentsAt, componentsOf } from '../../graph/components.js';
import type { Intent } from '../../graph/intent.js';
import type { CodeTrace } from './links.js';

/** The code of each spec: what is traced to it, or else, with nothing more exact to go by, its components' code. */
export function codeOfSpecs({ graph, snapshot }: Intent, trace: CodeTrace, specs: Node[]): Map<Node, string[]> {
  const byComponent = new Map<Node, string[]>();
  for (const path of snapshot.files.keys()) {
    if (!isSourceFile(path) || needsNoSpec(path)) continue;
    for (const component of componentsAt(graph, path)) addTo(byComponent, component, path);
  }
  const codeOf = (spec: Node): string[] => {
    const links = [spec, ...graph.partsOf(spec.id)].flatMap(({ id }) => trace.toNode.get(id) ?? []);
    const traced = links.filter(({ type }) => type === 'implements').map(({ src }) => src);
    return unique(
      traced.length > 0 ? traced : componentsOf(graph, spec).flatMap((each) => byComponent.get(each) ?? []),
    );
  };
  return new Map(specs.map((spec) => [spec, codeOf(spec)]));
}
