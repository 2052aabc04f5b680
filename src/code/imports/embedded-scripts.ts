// The scripts inside Vue, Svelte and Astro files.
import type { Language } from '../languages.js';

const COMMENT_OR_SCRIPT =
  /<!--[^]*?(?:-->|$)|(<script\b(?:"[^"]*"|'[^']*'|[^>"']){0,1000}>)((?<=\/>)|[^]*?(?=<\/script\s*>|$))/gi;
const ASTRO_FRONT = /^(\s*---)([^]*?)^---/m;

export const embedsScripts = (path: string): boolean => /\.(?:vue|svelte|astro)$/i.test(path);

/** The file with nothing but its scripts left, each on the lines where it was. */
export function scriptsIn(text: string, path: string): { language: Language; code: string } {
  let language: Language = 'typescript';
  let code = '';
  let position = 0;
  const keep = (start: number, script: string, lead = ''): void => {
    code += `${text.slice(position, start).replace(/[^\n]+/g, '')};${lead}${script}`;
    position = start + script.length;
  };
  const front = /\.astro$/i.test(path) ? ASTRO_FRONT.exec(text) : null;
  if (front) keep(front.index + front[1]!.length, front[2]!);
  for (const { 1: tag, 2: script = '', index } of text.matchAll(COMMENT_OR_SCRIPT)) {
    if (!tag || index < position || /\btype=["'][^"']*json/.test(tag)) continue;
    if (/\blang=["']?[jt]sx/.test(tag)) language = 'tsx';
    const source = /\ssrc=("[^"\n]+"|'[^'\n]+')/.exec(tag)?.[1];
    keep(index + tag.length, script, source ? `import ${source};` : '');
  }
  return { language, code };
}
