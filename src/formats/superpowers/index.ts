// Superpowers: designs and plans in `docs/superpowers/`, or in `docs/plans/` for older projects.
import { groupBy } from '../../model/collections.js';
import { folderOf, nameOf, withoutExtension } from '../../model/paths.js';
import { mergeReadings, type Format, type Reading } from '../format.js';
import { Draft } from '../shared/draft.js';
import { fileSpec, type Page } from '../shared/folder-spec.js';
import { ownMarkdown, specNames } from '../shared/own-files.js';
import type { Source } from '../source.js';
import { designFile, namesASkill, planFile, SUPERPOWERS } from './document.js';

const FOLDER = /(?:^|\/)docs\/(superpowers\/specs|superpowers\/plans|plans)\//i;

const stemOf = (path: string): string => withoutExtension(nameOf(path));
const scopeOf = (path: string): string => path.slice(0, FOLDER.exec(path)!.index);
const keyOf = (path: string, stem = stemOf(path)): string => `${scopeOf(path)}\n${stem.toLowerCase()}`;

/** Many projects have a `docs/plans/` that has nothing to do with Superpowers. */
async function filesOf(source: Source): Promise<{ designs: string[]; plans: string[] }> {
  const byFolder = groupBy(ownMarkdown(source, FOLDER), (path) => FOLDER.exec(path)![1]!.toLowerCase());
  const older = byFolder.get('plans') ?? [];
  const isPlan = await source.probe(older, namesASkill);
  const olderPlans = older.filter((path) => isPlan.get(path));
  const folders = new Set(olderPlans.map(folderOf));
  const olderDesigns = older.filter(
    (path) => !isPlan.get(path) && /-design\.md$/i.test(path) && folders.has(folderOf(path)),
  );
  return {
    designs: [...(byFolder.get('superpowers/specs') ?? []), ...olderDesigns],
    plans: [...(byFolder.get('superpowers/plans') ?? []), ...olderPlans],
  };
}

async function read(source: Source): Promise<Reading> {
  const files = await filesOf(source);
  const [designs, plans] = await Promise.all([
    source.parseOrWarn(files.designs, designFile),
    source.parseOrWarn(files.plans, planFile),
  ]);
  const designByKey = new Map([...designs.keys()].map((path) => [keyOf(path), path]));
  // The design is written first, so it keeps a name that its plan has too.
  const placeOf = (page: Page) => {
    const isTaken = plans.has(page.path) && designByKey.has(keyOf(page.path));
    return { page, scope: scopeOf(page.path), name: (isTaken ? 'plans/' : '') + stemOf(page.path) };
  };
  const names = [...specNames([...designs.values(), ...plans.values()].map(placeOf))];
  const ids = new Map(names.map(([{ page }, name]) => [page.path, `${SUPERPOWERS}:${name}`]));

  const links = new Draft(SUPERPOWERS);
  for (const { path, design, line } of plans.values()) {
    const stems = [...(design ? [design.stem] : []), `${stemOf(path)}-design`, stemOf(path)];
    const meant = stems.map((stem) => designByKey.get(keyOf(path, stem))).find(Boolean);
    if (meant) links.derive('implements', ids.get(path)!, ids.get(meant)!, { path, line: design?.line ?? line });
  }
  return mergeReadings([...names.map(([{ page }, name]) => fileSpec(SUPERPOWERS, name, page)), links.reading]);
}

export const superpowers: Format = {
  name: SUPERPOWERS,
  folders: ['docs/superpowers/', 'docs/plans/'],
  gatedOnRequest: true,
  read,
};
