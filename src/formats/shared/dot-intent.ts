// At least six languages use the extension `.intent`. Two of them are read.
import type { Parser } from '../../parsing/parser.js';
import { folderOf, inFolder } from '../../model/paths.js';
import type { Source } from '../source.js';

type Language = 'ntnt' | 'intend' | 'other';

const likeness: Parser<Language | 'intend-if-configured'> = {
  name: 'dot-intent',
  onlyRecognises: true,
  parse(text) {
    if (/^[ \t]{0,40}(?:Feature:|## Glossary)/m.test(text)) return 'ntnt';
    const declares = /^[ \t]{0,40}(?:export +)?(?:entry +)?intent +\w+ ?\([^{]{0,2000}\) ?->/m.test(text);
    if (!declares) return 'other';
    return /^[ \t]{0,40}(?:(?:step|invariant) +"|import\b.{0,500}\bfrom +")/m.test(text)
      ? 'intend'
      : 'intend-if-configured';
  },
};

/** The files of one language. Prove's licence restricts derived work, so its files count as `other`. */
export async function dotIntentFiles(source: Source, language: Language): Promise<string[]> {
  const found = await source.probe(source.withExtension('.intent'), likeness);
  const isProve = (path: string): boolean =>
    [folderOf(path), folderOf(folderOf(path))].some((folder) => source.has(inFolder(folder, 'prove.toml')));
  const ifConfigured = source.files.named('intend.config.json').length > 0 ? 'intend' : 'other';
  return [...found]
    .filter(
      ([path, like]) => (isProve(path) ? 'other' : like === 'intend-if-configured' ? ifConfigured : like) === language,
    )
    .map(([path]) => path);
}
