import { readYaml, type Yaml } from '../yaml.js';

const PLAIN_PAIR = /^([a-z_]+): +(?!(?:true|false|null)\s*$)([a-z][\w-]*) *$/i;

/** How many lines the front matter takes, with both of its rules. 0 when there is none. */
export function frontMatterEnd(lines: string[]): number {
  const start = lines.findIndex((line) => line.trim() !== '');
  if (lines[start]?.trimEnd() !== '---') return 0;
  return lines.findIndex((line, index) => index > start && /^(?:---|\.\.\.)\s*$/.test(line)) + 1;
}

/** Nearly all front matter is a few `key: word` lines, and reading those directly is many times faster. */
function readPlainPairs(lines: string[], firstLine: number): Yaml | undefined {
  const pairs = lines.map((line) => PLAIN_PAIR.exec(line));
  const keys = pairs.map((pair) => pair?.[1]);
  if (keys.includes(undefined) || new Set(keys).size < keys.length) return undefined;
  return {
    value: Object.fromEntries(pairs.map((pair) => [pair![1], pair![2]])),
    lineOf: ([key]) => firstLine + Math.max(0, keys.indexOf(key as string)),
  };
}

/** Throws `UnreadableFile` when the YAML is broken. */
export function readFrontMatter(lines: string[], end: number): Yaml {
  const firstLine = lines.findIndex((line) => line.trim() !== '') + 2;
  const body = end === 0 ? [] : lines.slice(firstLine - 1, end - 1);
  return readPlainPairs(body, end === 0 ? 1 : firstLine) ?? readYaml(body.join('\n'), firstLine);
}
