// The files that a pull request deletes, and that a requirement still names.
import type { ChangeSet } from '../../change/change-set.js';
import { formerPaths } from '../../change/renames.js';
import { nameOf } from '../../model/paths.js';
import { targetOf, type Target } from '../../trace/inferred/targets.js';
import { requirementsNaming } from '../../trace/stated/named-files.js';
import { isUnchanged, newSpecText } from '../spec-edits.js';
import { isProductCode } from './code-search.js';
import { statedNames, type StatedName } from './stated-names.js';

/** A file that only moves, or is renamed with its content, is not deleted. */
export function deletedFiles(change: ChangeSet): { path: string; requirement: Target; name: StatedName }[] {
  const moved = new Set(formerPaths(change).values());
  const paths = change.files
    .filter(({ path, status }) => status === 'removed' && !moved.has(path) && isProductCode(change)(path))
    .map(({ path }) => path)
    .filter((path) => !newSpecText(change).includes(nameOf(path)));
  if (paths.length === 0) return [];
  return [...requirementsNaming(change.base, paths)].flatMap(([path, nodes]) => {
    const claims = nodes.flatMap(({ id }) => {
      const node = change.head.graph.get(id);
      const requirement = node && targetOf(node);
      const name =
        requirement &&
        isUnchanged(change, requirement) &&
        statedNames(requirement).find(({ core }) => core.endsWith(nameOf(path)));
      return name ? [{ path, requirement, name }] : [];
    });
    return claims.slice(0, 1);
  });
}
