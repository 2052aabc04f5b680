import { joinPath } from '../code/imports/project.js';
import { traitsOf } from '../formats/index.js';
import { stemOf } from '../formats/native/ids.js';
import type { Intent } from '../graph/intent.js';
import type { Config } from '../model/config.js';
import { literalPrefix } from '../model/globs.js';
import type { Node } from '../model/graph.js';

const LONGEST_SLUG = 50;

export function slugOf(text: string): string {
  const words =
    text
      .normalize('NFKD')
      .replace(/(?<=[a-z])\p{M}+/giu, '')
      .normalize()
      .toLowerCase()
      .match(/[\p{L}\p{N}\p{M}]+/gu) ?? [];
  return words.join('-').slice(0, LONGEST_SLUG).replace(/-$/, '');
}

/** A path below one of the native folders, wherever the config has put it. */
export const nativePath = ({ config }: Intent, folder: keyof Config['paths'], ...rest: string[]): string =>
  joinPath(literalPrefix(config.paths[folder]), ...rest);

/** The folder below `intent/` that holds a component's documents. */
export const folderNameOf = (component: Node): string =>
  traitsOf(component).editable ? stemOf(component.path) : slugOf(component.title);
