import { groupBy } from '../model/collections.js';

interface Link {
  src: string;
  dst: string;
}

/** Visits depth first without recursion, since a chain can be longer than the stack. Returns ids as they finish. */
function finishOrder(starts: Iterable<string>, next: (id: string) => string[], seen: Set<string>): string[] {
  const order: string[] = [];
  for (const start of starts) {
    if (seen.has(start)) continue;
    seen.add(start);
    const stack = [{ id: start, todo: next(start) }];
    while (stack.length > 0) {
      const id = stack.at(-1)!.todo.pop();
      if (id === undefined) order.push(stack.pop()!.id);
      else if (!seen.has(id)) {
        seen.add(id);
        stack.push({ id, todo: next(id) });
      }
    }
  }
  return order;
}

/** The links that lie on a cycle, grouped by the knot that they form (Kosaraju's strongly connected components). */
export function knotsOf<T extends Link>(links: T[]): T[][] {
  const outgoing = groupBy(links, (link) => link.src);
  const incoming = groupBy(links, (link) => link.dst);
  const forward = (id: string): string[] => (outgoing.get(id) ?? []).map((link) => link.dst);
  const backward = (id: string): string[] => (incoming.get(id) ?? []).map((link) => link.src);

  const knotOf = new Map<string, string>();
  const seen = new Set<string>();
  for (const root of finishOrder(outgoing.keys(), forward, new Set()).reverse()) {
    for (const id of finishOrder([root], backward, seen)) knotOf.set(id, root);
  }
  const onCycle = links.filter((link) => knotOf.get(link.src) === knotOf.get(link.dst));
  return [...groupBy(onCycle, (link) => knotOf.get(link.src)).values()];
}

/** The ids along the shortest cycle through one link of a knot, with the first repeated at the end. */
export function cycleThrough(first: Link, knot: Link[]): string[] {
  const outgoing = groupBy(knot, (link) => link.src);
  const cameFrom = new Map([[first.dst, first.src]]);
  for (const id of cameFrom.keys()) {
    if (id === first.src) break;
    for (const { dst } of outgoing.get(id) ?? []) if (!cameFrom.has(dst)) cameFrom.set(dst, id);
  }
  const backwards = [first.src];
  do backwards.push(cameFrom.get(backwards.at(-1)!)!);
  while (backwards.at(-1) !== first.src);
  return backwards.reverse();
}
