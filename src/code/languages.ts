/** The languages that we parse. Each is the name of its grammar. */
export type Language =
  'typescript' | 'tsx' | 'javascript' | 'python' | 'go' | 'java' | 'kotlin' | 'rust' | 'c-sharp' | 'ruby';

const EXTENSIONS: Record<Language, string[]> = {
  typescript: ['ts', 'mts', 'cts'],
  tsx: ['tsx'],
  javascript: ['js', 'jsx', 'mjs', 'cjs'],
  python: ['py', 'pyi'],
  go: ['go'],
  java: ['java'],
  kotlin: ['kt', 'kts'],
  rust: ['rs'],
  'c-sharp': ['cs'],
  ruby: ['rb', 'rake'],
};

const LANGUAGE_OF_EXTENSION = new Map(
  Object.entries(EXTENSIONS).flatMap(([language, extensions]) =>
    extensions.map((each) => [each, language as Language]),
  ),
);

const OTHER_SOURCE_EXTENSIONS = new Set(
  'c h cc cpp cxx hpp m mm swift php scala groovy clj ex exs erl hs ml fs vb dart lua pl r jl zig vue svelte astro sol'.split(
    ' ',
  ),
);

export const extensionOf = (path: string): string => /\.([^./]+)$/.exec(path)?.[1]?.toLowerCase() ?? '';

export const languageOf = (path: string): Language | undefined => LANGUAGE_OF_EXTENSION.get(extensionOf(path));

/** A program's source, whether or not we can parse it. */
export const isSourceFile = (path: string): boolean =>
  languageOf(path) !== undefined || OTHER_SOURCE_EXTENSIONS.has(extensionOf(path));
