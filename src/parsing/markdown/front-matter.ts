import { readYaml, type Yaml } from '../yaml.js';

/** How many lines the front matter takes, with both of its rules. 0 when there is none. */
export function frontMatterEnd(lines: string[]): number {
  const start = lines.findIndex((line) => line.trim() !== '');
  if (lines[start]?.trimEnd() !== '---') return 0;
  return lines.findIndex((line, index) => index > start && /^(?:---|\.\.\.)\s*$/.test(line)) + 1;
}

/** Throws `UnreadableFile` when the YAML is broken. */
export function readFrontMatter(lines: string[], end: number): Yaml {
  const firstLine = lines.findIndex((line) => line.trim() !== '') + 2;
  const body = end === 0 ? [] : lines.slice(firstLine - 1, end - 1);
  if (body.length === 0) return { value: {}, lineOf: () => (end === 0 ? 1 : firstLine) };
  return readYaml(body.join('\n'), firstLine);
}
