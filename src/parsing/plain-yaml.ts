// Nearly all front matter, and most components and gates, are a few lines of keys, words and lists. Reading those
// directly is many times faster than the library, which gets every text that has anything else in it.

export type KeyPath = readonly PropertyKey[];

export interface Yaml {
  value: unknown;
  /** The line of a key or list item, or of the nearest one around it. */
  lineOf(path: KeyPath): number;
}

interface Row {
  line: number;
  /** The column of its key or value. For an item of a list, that is past the dash. */
  indent: number;
  /** The column of its dash, until its list has been read. */
  dash?: number;
  key?: string;
  rest: string;
}

const SAYS_NOTHING = /^ *(?:#.*)?$/;
const ROW = /^( *)(- )?(?:([A-Za-z][\w-]*):(?: +|$))?(.*)$/;
/** Tabs, control characters, and the spaces and line ends of other scripts. */
const UNUSUAL_CHARACTER = /[^\S \n]|(?!\n)[\0-\x1f\x7f-\x9f\ufffe\uffff]/;
const KEYWORD = /^(?:true|false|null)$/i;
const WORDS = /^(?:[A-Za-z]|\d{4}-\d\d-\d\d)/;
const ENDS_WORDS = /: |:$| #/;
const WHOLE_NUMBER = /^(?:0|[1-9]\d{0,14})$/;
const QUOTED = /^(?:'[^']*'|"[^"\\]*")$/;
const LIST_IN_LINE = /^\[[^[\]{}]*\]$/;
const DEEPEST = 20;

class Unusual extends Error {}

function scalarIn(text: string): unknown {
  if (text === 'true' || text === 'false') return text === 'true';
  if (WHOLE_NUMBER.test(text)) return Number(text);
  if (QUOTED.test(text)) return text.slice(1, -1);
  if (WORDS.test(text) && !KEYWORD.test(text) && !ENDS_WORDS.test(text)) return text;
  throw new Unusual();
}

function valueIn(text: string): unknown {
  if (!LIST_IN_LINE.test(text)) return scalarIn(text);
  const items = text.slice(1, -1);
  return items.trim() === '' ? [] : items.split(',').map((item) => scalarIn(item.trim()));
}

function rowOf(text: string, line: number): Row {
  const { 1: spaces = '', 2: dash, 3: key, 4: rest = '' } = ROW.exec(text)!;
  if (key && (KEYWORD.test(key) || key.length > 100)) throw new Unusual();
  const indent = spaces.length + (dash?.length ?? 0);
  return { line, indent, dash: dash ? spaces.length : undefined, key, rest: rest.trimEnd() };
}

class PlainYaml implements Yaml {
  readonly value: unknown;
  /** The lines of the keys or items of each map, and of each list with dashes. */
  private readonly lines = new Map<unknown, Map<PropertyKey, number>>();
  private next = 0;

  constructor(
    private readonly rows: Row[],
    private readonly firstLine: number,
  ) {
    this.value = this.readMap(0, 0);
    if (this.next < rows.length) throw new Unusual();
  }

  readonly lineOf = (path: KeyPath): number => {
    let value = this.value;
    let line = this.firstLine;
    for (const key of path) {
      const own = this.lines.get(value)?.get(Array.isArray(value) ? Number(key) : key);
      if (own === undefined) break;
      line = own;
      value = (value as Record<PropertyKey, unknown>)[key];
    }
    return line;
  };

  private readMap(indent: number, depth: number): object {
    const map: Record<string, unknown> = {};
    const lines = new Map<string, number>();
    for (let row = this.rows[this.next]; row?.indent === indent && row.dash === undefined; row = this.rows[this.next]) {
      if (!row.key || lines.has(row.key) || depth > DEEPEST) throw new Unusual();
      lines.set(row.key, row.line);
      this.next++;
      map[row.key] = row.rest === '' ? this.readBelow(indent, depth + 1) : valueIn(row.rest);
    }
    this.lines.set(map, lines);
    return map;
  }

  /** What stands under a key that has nothing on its own line. */
  private readBelow(indent: number, depth: number): unknown {
    const row = this.rows[this.next];
    if (row?.dash !== undefined) return row.dash >= indent ? this.readList(row.dash, depth) : null;
    return row && row.indent > indent ? this.readMap(row.indent, depth) : null;
  }

  private readList(dash: number, depth: number): unknown[] {
    const list: unknown[] = [];
    const lines = new Map<number, number>();
    for (let row = this.rows[this.next]; row?.dash === dash; row = this.rows[this.next]) {
      lines.set(list.length, row.line);
      row.dash = undefined;
      if (!row.key) this.next++;
      list.push(row.key ? this.readMap(row.indent, depth) : valueIn(row.rest));
    }
    this.lines.set(list, lines);
    return list;
  }
}

/** Nothing unless the text is a map, and all of it is plain. */
export function readPlainYaml(text: string, firstLine: number): Yaml | undefined {
  if (UNUSUAL_CHARACTER.test(text)) return undefined;
  try {
    const rows: Row[] = [];
    text.split('\n').forEach((line, at) => {
      if (!SAYS_NOTHING.test(line)) rows.push(rowOf(line, firstLine + at));
    });
    return rows.length > 0 ? new PlainYaml(rows, firstLine) : undefined;
  } catch (error) {
    if (error instanceof Unusual) return undefined;
    throw error;
  }
}
