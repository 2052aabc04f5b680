// What a file of SQL does to the tables and columns of a database.
import { lineFinder } from '../parsing/markdown/spans.js';

export interface SchemaStep {
  /** In lower case. */
  table: string;
  column?: string;
  /** Whether it is there afterwards. */
  exists: boolean;
  line: number;
}

// Function bodies between dollar signs go too: they run later, if ever.
const COMMENT_OR_TEXT = /--.*|\/\*[^]*?(?:\*\/|$)|'[^']*(?:'|$)|\$(\w{0,30})\$[^]*?(?:\$\1\$|$)/g;
const UNDOING_HALF = /^-- *(?:\+goose down|\+migrate down|migrate:down|\/\/@undo)\b[^]*/im;
const NAME = String.raw`["\x60[]?(\w+)["\x60\]]?`;
const IF_EXISTS = String.raw`(?:if (?:not )?exists )?`;
const STATEMENT = new RegExp(String.raw`^(create|alter|drop) table ${IF_EXISTS}(?:only )?(?:${NAME}\.)?${NAME} ?(.*)`);
const ADD_OR_DROP = new RegExp(String.raw`(?:^|, ?)(add|drop) (?:column )?${IF_EXISTS}${NAME}`, 'g');
const RENAME = new RegExp(String.raw`^rename (?:(?:column )?${NAME} )?to ${NAME}`);
const NO_COLUMN = /^(?:constraint|primary|foreign|unique|check|index|key|fulltext|spatial|exclude|partition)$/;
const DEFAULT_SCHEMA = /^(?:public|main|dbo)$/;

function stepsOf(statement: string): Omit<SchemaStep, 'line'>[] {
  const [, verb, schema = 'public', table = '', rest = ''] = STATEMENT.exec(statement) ?? [];
  if (!verb || !DEFAULT_SCHEMA.test(schema)) return [];
  if (verb !== 'alter') return rest.startsWith('partition of') ? [] : [{ table, exists: verb === 'create' }];
  const [, column, newName] = RENAME.exec(rest) ?? [];
  if (newName) {
    const renamed = column ? { table, column: newName } : { table: newName };
    return [
      { table, column, exists: false },
      { ...renamed, exists: true },
    ];
  }
  return [...rest.matchAll(ADD_OR_DROP)]
    .filter(([, , name]) => !NO_COLUMN.test(name!))
    .map(([, action, name]) => ({ table, column: name, exists: action === 'add' }));
}

/** In the order of the file, and only in the default schema. */
export function schemaSteps(text: string): SchemaStep[] {
  const code = text.replace(UNDOING_HALF, '').replace(COMMENT_OR_TEXT, (found) => found.replace(/[^\n]/g, ' '));
  const lineAt = lineFinder(code);
  return [...code.matchAll(/[^;\s][^;]*/g)].flatMap(({ 0: statement, index }) =>
    stepsOf(statement.replace(/\s+/g, ' ').toLowerCase()).map((step) => ({ ...step, line: lineAt(index) })),
  );
}
