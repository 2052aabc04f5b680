import { posix } from 'node:path';
import { traitsOf } from '../../formats/index.js';
import { componentsAt } from '../../graph/components.js';
import type { Intent } from '../../graph/intent.js';
import { literalPrefix } from '../../model/globs.js';
import { slugOf } from '../names.js';
import type { ComponentFolder } from './survey.js';

export interface ComponentName {
  id: string;
  /** Missing for a component that is already there. */
  slug?: string;
}

/** A unit keeps the component that already has its code. A new one is named by as little of its path as sets it apart. */
export function identify(
  { graph }: Intent,
  units: ComponentFolder[],
  filesOf: (unit: ComponentFolder) => string[],
): Map<ComponentFolder, ComponentName> {
  const endOf = ({ folder }: ComponentFolder, depth: number): string =>
    slugOf(folder.split('/').slice(-depth).join('-')) || 'app';
  const taken = new Set<string>();
  return new Map(
    units.map((unit): [ComponentFolder, ComponentName] => {
      const [existing] = componentsAt(graph, filesOf(unit)[0] ?? posix.join(unit.folder, 'file'));
      // A catalogue's entry for the whole repository does not stand for each part of it.
      const isOwn =
        (existing && traitsOf(existing).exactCodePaths) ||
        existing?.codePaths?.some((glob) => literalPrefix(glob) === unit.folder);
      if (existing && isOwn) return [unit, { id: existing.id }];

      const isFree = (slug: string): boolean => !taken.has(slug) && !graph.get(`COMP-${slug}`);
      const depths = unit.folder.split('/').map((_, index) => index + 1);
      const isDistinct = (depth: number): boolean =>
        units.every((other) => other === unit || endOf(other, depth) !== endOf(unit, depth));
      const stem = endOf(unit, depths.find((depth) => isDistinct(depth) && isFree(endOf(unit, depth))) ?? 1);
      let slug = stem;
      for (let number = 2; !isFree(slug); number++) slug = `${stem}-${number}`;
      taken.add(slug);
      return [unit, { id: `COMP-${slug}`, slug }];
    }),
  );
}
