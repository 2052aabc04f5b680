import { groupBy } from '../../model/collections.js';
import { code, type FoundChange } from '../change.js';
import { Comparison } from '../documents/comparison.js';
import {
  isMapping,
  listOf,
  mappingOf,
  member,
  textOf,
  type Mapping,
  type DocumentPosition,
} from '../documents/values.js';
import { eachPair } from '../pairs.js';
import { Scope } from '../schema/scope.js';
import type { ContractPair } from '../source.js';
import { compareRequestBodies, compareResponses } from './bodies.js';
import { operationsIn, withoutNames, type Operation } from './operations.js';
import { compareParameters } from './parameters.js';
import { compareSecurity } from './security.js';

function faultOf(root: unknown): string | undefined {
  if (!isMapping(root)) return 'It is not an OpenAPI document: it holds no object.';
  if (root.openapi === undefined && root.swagger === undefined && !('paths' in root) && !('info' in root)) {
    return 'It is not an OpenAPI document: it has no `openapi` or `swagger` version.';
  }
  return (root.paths ?? undefined) === undefined || isMapping(root.paths)
    ? undefined
    : 'Its `paths` must be an object.';
}

/** Keyed without the names of path parameters, except where only those tell two routes apart. */
function operationTables(before: Operation[], after: Operation[]): [Map<string, Operation>, Map<string, Operation>] {
  const groups = [before, after].flatMap((list) => [...groupBy(list, ({ name }) => withoutNames(name))]);
  const ambiguous = new Set(groups.filter(([, group]) => group.length > 1).map(([key]) => key));
  const tableOf = (list: Operation[]): Map<string, Operation> =>
    new Map(list.map((each) => [ambiguous.has(withoutNames(each.name)) ? each.name : withoutNames(each.name), each]));
  return [tableOf(before), tableOf(after)];
}

function serversOf({ servers, host, basePath }: Mapping): string[] {
  const urls =
    host || basePath
      ? [`${textOf(host) ?? ''}${textOf(basePath) ?? ''}`]
      : listOf(servers).map((server) => textOf(member(server, 'url')) ?? '');
  return urls.map((url) => url.replace(/^\w+:\/\/|\/$/g, ''));
}

function compareServers(scope: Scope, before: Mapping, after: Mapping): void {
  const kept = serversOf(after);
  for (const url of serversOf(before).filter((each) => each !== '' && !kept.includes(each))) {
    scope.note('server-removed', `The server ${code(url)} is no longer listed.`, {
      node: after,
      key: after.swagger ? 'basePath' : 'servers',
    });
  }
}

class ApiComparator {
  /** Callbacks can refer to themselves. */
  private readonly open = new Set<Mapping>();

  compareTables(
    scope: Scope,
    before: Operation[],
    after: Operation[],
    parent: DocumentPosition,
    isCallback = false,
  ): void {
    const items = new Map(after.map(({ route, item }) => [withoutNames(route), item]));
    eachPair(...operationTables(before, after), {
      kept: (was, is) => this.compareOperation(scope.within(is.name), was, is),
      added: ({ name, node }) =>
        scope.note(isCallback ? 'callback-added' : 'operation-added', `${code(name)} was added.`, { node }),
      removed({ name, route, node }) {
        // A path item that was not read is reported as such.
        const written = member(parent.node, route);
        if (isMapping(written) && !scope.links.resolve(written)) return;
        const item = items.get(withoutNames(route));
        const rule = node.deprecated === true ? 'deprecated-operation-removed' : 'operation-removed';
        scope.note(rule, `${code(name)} was removed.`, item ? { node: item } : parent);
      },
    });
  }

  private compareOperation(scope: Scope, before: Operation, after: Operation): void {
    const [was, node] = [before.node, after.node];
    if (this.open.has(node) || scope.links.of(was) || scope.links.of(node)) return;
    if (scope.direction === 'input') compareSecurity(scope, before, after);
    const inherited = ({ item, root, route }: Operation): unknown[] => [
      item.parameters,
      root.consumes,
      root.produces,
      route,
    ];
    if (scope.links.same(was, node) && scope.links.same(inherited(before), inherited(after))) return;

    if (node.deprecated === true && was.deprecated !== true)
      scope.note('deprecated', 'The operation is now deprecated.', { node, key: 'deprecated' });
    if (was.operationId !== undefined && was.operationId !== node.operationId) {
      const message = `The operation is no longer called ${code(was.operationId)}, which renames it in generated clients.`;
      scope.note('operation-id-changed', message, { node, key: 'operationId' });
    }
    compareServers(scope, was, node);
    compareParameters(scope, before, after);
    compareRequestBodies(scope, before, after);
    compareResponses(scope.reversed(), before, after);

    const callbacksOf = (operation: Operation): Operation[] =>
      Object.values(mappingOf(operation.node.callbacks)).flatMap((table) =>
        operationsIn(scope.links, table, operation.root, 'callback '),
      );
    this.open.add(node);
    this.compareTables(scope.reversed(), callbacksOf(before), callbacksOf(after), { node, key: 'callbacks' }, true);
    this.open.delete(node);
  }
}

export async function compareOpenApi(pair: ContractPair): Promise<FoundChange[]> {
  const comparison = await Comparison.open(pair, faultOf);
  const [before, after] = [mappingOf(comparison.before.root), mappingOf(comparison.after.root)];
  const scope = new Scope(comparison);
  const comparator = new ApiComparator();
  const compareSection = (within: Scope, tableOf: (root: Mapping) => unknown, prefix: string): void => {
    const [was, is] = [before, after].map((root) => operationsIn(scope.links, tableOf(root), root, prefix));
    comparator.compareTables(within, was!, is!, { node: scope.links.resolve(tableOf(after)) ?? after });
  };
  compareServers(scope, before, after);
  compareSection(scope, (root) => root.paths, '');
  // The API sends a webhook's request, and receives its response.
  compareSection(scope.reversed(), (root) => root.webhooks ?? root['x-webhooks'], 'webhook ');
  return comparison.changes();
}
