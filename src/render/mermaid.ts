import { unique } from '../model/collections.js';
import type { Impact } from '../model/report.js';
import { edgeWords, shortName, type DiffView } from './change-tree.js';
import { mermaidLabel, shortened } from './escape.js';

export interface Picture {
  /** Each node with its style, if it has one. */
  nodes: Map<string, string | undefined>;
  arrows: { from: string; to: string; label?: string; isDotted?: boolean }[];
  styles: Record<string, string>;
}

const MOST_NODES = 16;

const CHANGE_STYLES = {
  added: 'stroke:#1a7f37,stroke-width:3px',
  changed: 'stroke:#bf8700,stroke-width:3px',
  archived: 'stroke:#6e7781,stroke-width:3px',
  removed: 'stroke:#cf222e,stroke-width:3px,stroke-dasharray:4',
};

/** Node ids are generated, and labels escaped, so that no name is ever Mermaid syntax. */
export function renderMermaid({ nodes, arrows, styles }: Picture): string {
  const ids = new Map([...nodes.keys()].map((name, index) => [name, `n${index}`]));
  const usedStyles = unique(nodes.values()).filter((style) => style !== undefined);
  return [
    'flowchart LR',
    ...[...nodes].map(
      ([name, style]) =>
        `  ${ids.get(name)}["${mermaidLabel(shortened(shortName({ id: name }), 48))}"]${style ? `:::${style}` : ''}`,
    ),
    ...arrows
      .filter(({ from, to }) => ids.has(from) && ids.has(to))
      .map(
        ({ from, to, label, isDotted }) =>
          `  ${ids.get(from)} ${isDotted ? '-.->' : '-->'}${label ? `|${mermaidLabel(label)}|` : ''} ${ids.get(to)}`,
      ),
    ...usedStyles.map((style) => `  classDef ${style} ${styles[style]}`),
  ].join('\n');
}

/** The changed documents, their new and lost links, and whom they reach. Nothing, when there is no arrow to draw. */
export function diffPicture({ changes, diff }: DiffView, impact: Impact[]): string | undefined {
  const isWhole = ({ from, to }: Picture['arrows'][number]): boolean => !from.includes('#') && !to.includes('#');
  // A proposal's deltas already say which specs it is about.
  const proposals = new Set(changes.filter(({ kind }) => kind === 'change').map(({ id }) => id));
  const arrows: Picture['arrows'] = [
    ...diff.edges_added
      .filter(({ src }) => !proposals.has(src))
      .map(({ src, type, dst }) => ({ from: src, to: dst, label: edgeWords(type) })),
    ...diff.edges_removed
      .filter(({ src }) => !proposals.has(src))
      .map(({ src, type, dst }) => ({
        from: src,
        to: dst,
        label: `no longer ${edgeWords(type)}`,
        isDotted: true,
      })),
    ...impact
      .filter(({ band }) => band !== 'gray')
      .map(({ node, via }) => ({ from: via.at(-1)!, to: node, label: 'affects', isDotted: true })),
  ].filter(isWhole);
  const styleOf = new Map(changes.map(({ id, change }) => [id, change]));
  const names = unique(arrows.flatMap(({ from, to }) => [from, to])).slice(0, MOST_NODES);
  if (names.length === 0) return undefined;
  return renderMermaid({
    nodes: new Map(names.map((name) => [name, styleOf.get(name)])),
    arrows,
    styles: CHANGE_STYLES,
  });
}
