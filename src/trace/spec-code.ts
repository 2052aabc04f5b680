import { needsNoSpec } from '../code/file-roles.js';
import { isSourceFile } from '../code/languages.js';
import { addTo, unique } from '../model/collections.js';
import type { Node } from '../model/graph.js';
import { componentsAt, componentsOf } from '../graph/components.js';
import type { Intent } from '../graph/intent.js';
import { LIKELY } from './inferred/model.js';
import type { Links } from './links.js';

export interface SpecCode {
  paths: string[];
  inferred?: true;
}

/** The code of each spec: what is traced to it, or else its components' code, or else its likely inferred links. */
export function codeOfSpecs({ graph, snapshot }: Intent, trace: Links, specs: Node[]): Map<Node, SpecCode> {
  const byComponent = new Map<Node, string[]>();
  for (const path of snapshot.files.keys()) {
    if (!isSourceFile(path) || needsNoSpec(path)) continue;
    for (const component of componentsAt(graph, path)) addTo(byComponent, component, path);
  }
  const codeOf = (spec: Node): SpecCode => {
    const ids = [spec, ...graph.partsOf(spec.id)].map(({ id }) => id);
    const traced = ids.flatMap((id) => trace.toNode.get(id) ?? []).filter(({ type }) => type === 'implements');
    if (traced.length > 0) return { paths: unique(traced.map(({ src }) => src)) };
    const ofComponents = componentsOf(graph, spec).flatMap((each) => byComponent.get(each) ?? []);
    if (ofComponents.length > 0) return { paths: unique(ofComponents) };
    const guesses = ids.flatMap((id) => trace.inferred.toNode.get(id) ?? []);
    const likely = guesses.filter(({ kind, confidence }) => kind === 'code' && confidence >= LIKELY);
    return { paths: unique(likely.map(({ path }) => path)), inferred: true };
  };
  return new Map(specs.map((spec) => [spec, codeOf(spec)]));
}
