// Settings in YAML, TOML, INI, properties, env and Docker files, read a line at a time.
import { MOST_VALUES } from './in-code.js';
import { readScalar, unitOfName, type CodeValue } from './value.js';

const LINE_CONFIG =
  /\.(?:ya?ml|toml|ini|cfg|conf|properties|env|tfvars|tf|sh)$|(?:^|\/)(?:\.env(?:\.[\w-]+)?|Dockerfile)$/;
const SECTION = /^\[{1,2}([\w.-]{1,100})\]/;
const SETTING = /^([\s-]{0,80})(?:export |ENV |ARG )?["']?([A-Za-z_][\w.-]{0,100})["']? {0,40}[:=] {0,40}(.*)$/;
const LONGEST_LINE = 400;

export const isLineConfig = (path: string): boolean => LINE_CONFIG.test(path);

/** Without its comment and quotes, and with the default of `${NAME:-30}` for its value. */
const bareValue = (text: string): string =>
  text
    .replace(/(?:^|\s)[#;].*/, '')
    .trim()
    .replace(/^["']|["']$/g, '')
    .replace(/^\$\{[\w.]+:-?(.*)\}$/, '$1');

/** Each key with its text. A table on one line, `permit: { days: 14 }`, gives one for each of its entries. */
function entriesOf(key: string, written: string): [key: string, written: string][] {
  if (!/^\{.*\}$/.test(written)) return [[key, written]];
  const entries = written.slice(1, -1);
  return (entries.includes('{') ? [] : entries.split(',')).flatMap((entry): [string, string][] => {
    const [, , inner, rest = ''] = SETTING.exec(entry) ?? [];
    return inner ? [[`${key}.${inner}`, bareValue(rest)]] : [];
  });
}

export function valuesInConfig(text: string): CodeValue[] {
  const values: CodeValue[] = [];
  const parents: { indent: number; key: string }[] = [];
  let section: string[] = [];
  let entryName: string | undefined;
  for (const [index, line] of text.split('\n').entries()) {
    section = SECTION.exec(line)?.[1]?.split('.') ?? section;
    const [, margin = '', key, rest = ''] = SETTING.exec(line.slice(0, LONGEST_LINE)) ?? [];
    if (!key) continue;
    while (parents.length > 0 && parents.at(-1)!.indent >= margin.length) parents.pop();
    const written = bareValue(rest);
    // Kubernetes gives a variable its name on one line and its value on the next.
    const entries = entriesOf(key === 'value' && entryName ? entryName : key, written);
    entryName = key === 'name' && /^[A-Z_]{1,80}$/.test(written) ? written : undefined;
    if (written === '') parents.push({ indent: margin.length, key });
    for (const [dotted, setting] of entries) {
      const scalar = readScalar(setting);
      if (!scalar) continue;
      const keys = dotted.split('.');
      const name = keys.pop()!;
      const scope = [...section, ...parents.map((parent) => parent.key), ...keys].slice(-3);
      const unit = scalar.unit ?? unitOfName(name);
      values.push({ amount: scalar.amount, unit, role: 'definition', name, scope, written: setting, line: index + 1 });
    }
    if (values.length > MOST_VALUES) return [];
  }
  return values;
}
