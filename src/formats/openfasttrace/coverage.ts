// The edges between items, and the faults of links and of coverage.
import { groupBy } from '../../model/collections.js';
import { quoted, quotedList } from '../../model/finding.js';
import type { Node } from '../../model/graph.js';
import { Draft } from '../shared/draft.js';
import type { Reading } from '../format.js';
import { itemId, OPENFASTTRACE, type Coverage } from './ids.js';

/** A node, or the item that a line stands for when it hands coverage on. */
interface Item {
  id: string;
  needs: string[];
  revision?: number;
  /** The node that links to it lead to. */
  node: Node;
  place: Node | Coverage;
}

const labelOf = (id: string): string => id.slice(OPENFASTTRACE.length + 1);
const typeOf = (id: string): string => labelOf(id).split('~')[0]!;

/** The item that covers, where there is one. `dsn --> impl : req~a~1` stands for `dsn~a~1`. */
const coveringId = ({ by, handsOnTo, type, target }: Coverage): string | undefined =>
  handsOnTo ? itemId(type, target.split('~')[1]!) : by;

function itemsOf(nodes: Node[], coverage: Coverage[]): Map<string, Item> {
  const items = new Map<string, Item>();
  for (const node of nodes.filter(({ type }) => type === 'requirement')) {
    const needs = (node.attributes?.needs as string[] | undefined) ?? [];
    if (!items.has(node.id)) items.set(node.id, { id: node.id, needs, revision: node.revision, node, place: node });
  }
  const handedOn = groupBy(
    coverage.filter((link) => link.handsOnTo),
    (link) => link.target,
  );
  // The loop also visits what it adds, since coverage may be handed on twice.
  for (const { id: target, node } of items.values()) {
    for (const link of handedOn.get(target) ?? []) {
      const id = coveringId(link)!;
      if (!items.has(id)) items.set(id, { id, needs: link.handsOnTo!, revision: link.revision, node, place: link });
    }
  }
  return items;
}

function checkLink(draft: Draft, link: Coverage, target: Item | undefined, typesHere: Set<string>): void {
  const name = labelOf(link.target);
  const cited = quoted(`${name}~${link.revision}`);
  if (!target) {
    // With no item of its type here, the target lies in another repository.
    if (link.isPlainTag || !typesHere.has(typeOf(link.target))) return;
    const message = `${cited} is covered here, but is not defined.`;
    draft.report('orphaned-link', link, message, 'Correct the id, or remove the link.');
  } else if (target.revision !== undefined && target.revision !== link.revision) {
    if (link.isPlainTag) return;
    const check = link.revision < target.revision ? 'outdated-link' : 'predated-link';
    const fix = `Check that this still covers it, then cite ${quoted(`${name}~${target.revision}`)}.`;
    draft.report(check, link, `${cited} is covered here, but the item is at revision ${target.revision}.`, fix);
  } else if (!target.needs.includes(link.type)) {
    const fix = `Add ${quoted(link.type)} to its \`Needs:\`, or remove the link.`;
    draft.report('unwanted-link', link, `${cited} does not ask for coverage by ${quoted(link.type)}.`, fix);
  }
}

const MOST_NAMED_ABOVE = 20;

/** What an item covers, and so on up the chain. */
function chainAbove(id: string, byCovering: Map<string | undefined, Coverage[]>): string[] {
  const chain = new Set([id]);
  for (const each of chain) {
    if (chain.size > MOST_NAMED_ABOVE) break;
    for (const { target } of byCovering.get(each)?.slice(0, MOST_NAMED_ABOVE) ?? []) chain.add(target);
  }
  return [...chain].slice(1);
}

/** A gap leaves all that is above it without deep coverage. It is reported once, where it is. */
function checkCoverage(draft: Draft, items: Map<string, Item>, links: Coverage[], typesHere: Set<string>): void {
  // A type that covers nothing here, such as the tests of another repository, cannot be judged.
  const judged = new Set([...typesHere, ...links.map(({ type }) => type)]);
  const byTarget = groupBy(links, ({ target }) => target);
  const byCovering = groupBy(links, coveringId);
  for (const { id, needs, revision = 0, node, place } of items.values()) {
    if (node.status === 'rejected' || node.status === 'draft') continue;
    const covering = new Set(byTarget.get(id)?.map(({ type }) => type));
    for (const type of needs.filter((each) => judged.has(each) && !covering.has(each))) {
      const above = chainAbove(id, byCovering).map(labelOf);
      const how = typesHere.has(type)
        ? 'Name it under `Covers:` in an item of that type'
        : `Tag the code with ${quoted(`[${type}->${labelOf(id)}~${revision}]`)}`;
      const effect = above.length > 0 ? ` Until then, ${quotedList(above)} cannot be deeply covered.` : '';
      const message = `${quoted(labelOf(id))} needs coverage by ${quoted(type)}, and has none.`;
      draft.report('uncovered', place, message, `${how}, or change what it needs.${effect}`);
    }
  }
}

/** `unchecked` links cover their items, and have no faults: they are in files that hold no specs. */
export function withCoverage(reading: Reading, coverage: Coverage[], unchecked: Coverage[]): Reading {
  const draft = new Draft(OPENFASTTRACE);
  const items = itemsOf(reading.nodes, coverage);
  const typesHere = new Set(reading.nodes.filter((node) => node.parent).map((node) => node.kind!));
  for (const link of coverage) {
    const target = items.get(link.target);
    const type = link.type.endsWith('test') ? 'verifies' : 'implements';
    if (link.by) draft.link(type, link.by, target?.node.id ?? link.target, link);
    checkLink(draft, link, target, typesHere);
  }
  const links = [...coverage, ...unchecked].filter(({ target }) => items.has(target));
  checkCoverage(draft, items, links, typesHere);

  // A tag that cites a handed-on item means the node behind it.
  const standIns = groupBy(
    [...items.values()].filter(({ id, node }) => id !== node.id),
    ({ node }) => node,
  );
  return {
    nodes: reading.nodes.map((node) =>
      standIns.has(node) ? { ...node, aliases: standIns.get(node)!.map(({ id }) => labelOf(id)) } : node,
    ),
    edges: [...reading.edges, ...draft.edges],
    diagnostics: [...reading.diagnostics, ...draft.diagnostics],
  };
}
