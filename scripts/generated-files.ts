// The files, and the tables in the docs, that follow from the source.
import { readFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { format, resolveConfig } from 'prettier';
import { explainAll } from '../src/render/explain.js';
import { RULES } from '../src/rules/index.js';
import type { Rule } from '../src/rules/rule.js';
import { SCHEMAS } from './schemas.js';

const TABLE = /(<!-- generated: ([\w-]+) -->\n)[^]*?(<!-- end -->)/g;

const row = (cells: string[]): string => `| ${cells.map((cell) => cell.replaceAll('|', '\\|')).join(' | ')} |`;
const table = (head: string[], rows: string[][]): string => [head, head.map(() => '-'), ...rows].map(row).join('\n');

function ruleTable(group: Rule['group']): string {
  const rules = RULES.filter((rule) => rule.group === group && !rule.name.includes('/'));
  const rows = rules.map(({ name, level, firesWhen, why }) => [`\`${name}\``, level, firesWhen, why]);
  return table(['Rule', 'Default', 'Fires when', 'Why'], rows);
}

async function gateTable(): Promise<string> {
  const gates = (await explainAll()).filter(({ type }) => type === 'gate');
  const rows = gates.map(({ name, checks, why }) => [`\`${name}\``, checks, why]);
  return table(['Name', 'Fails when', 'Why'], rows);
}

async function withTables(page: string, tables: Record<string, string>): Promise<[string, string]> {
  const filepath = fileURLToPath(new URL(`../${page}`, import.meta.url));
  const unused = new Set(Object.keys(tables));
  const text = readFileSync(filepath, 'utf8').replace(TABLE, (_, start: string, name: string, end: string) => {
    unused.delete(name);
    return `${start}\n${tables[name]}\n\n${end}`;
  });
  if (unused.size > 0) throw new Error(`${page} has no place for the table ${[...unused].join(', ')}.`);
  return [page, await format(text, { ...(await resolveConfig(filepath)), filepath })];
}

/** Each path, with the text that it must have. */
export async function generatedFiles(): Promise<[path: string, text: string][]> {
  return [
    ...Object.entries(SCHEMAS).map(([name, text]): [string, string] => [`schemas/${name}`, text]),
    await withTables('docs/rules.md', { 'graph-rules': ruleTable('graph'), 'drift-rules': ruleTable('drift') }),
    await withTables('docs/gates.md', { gates: await gateTable() }),
  ];
}
