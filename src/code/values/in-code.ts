import { unitNamed } from '../../model/units.js';
import { declaredName, lineFrom } from '../declarations.js';
import { inlineTestsLine, nesting, wordsOfName, type Token } from '../tokens.js';
import { Evaluator, type Evaluated } from './expression.js';
import { keyOfObject, leadsToValue, namingAt, unitWordAt, type Site } from './naming.js';
import { unitOfName, type CodeValue } from './value.js';

/** A file with more is a table of data. */
export const MOST_VALUES = 2000;
const NEAREST_SCOPES = 4;
const LONGEST_EXPRESSION = 24;
const SETS_A_STATUS = /status|abort|^code$|header|error|exception|response/i;
const CONSTANT_NAME = /^[A-Z]/;

function spelled(tokens: Token[]): string {
  const pieces = tokens.map(({ text }) =>
    /^(?:[-+*/]|<<)$/.test(text) ? ` ${text} ` : text.replace(/^(?:new|,)$/, '$& '),
  );
  return pieces.join('');
}

/** The words of some lines, and of their messages and routes. A string with no space or slash may be a secret. */
const wordsAround = (tokens: Token[]): string[] =>
  tokens
    .filter(({ kind, text }) => kind === 'word' || (kind === 'string' && /^.\/| /.test(text)))
    .flatMap(({ text }) => wordsOfName(text));

/** `lines` are the starts of the lines that enclose the number, and last that of its own. */
function valueAt(
  site: Omit<Site, 'holder'>,
  lines: number[],
  found: Evaluated,
  nameAt: (start: number) => string | undefined,
): CodeValue | undefined {
  const { code, lead, opener = -1 } = site;
  // Where a loop starts is no setting, and neither is one arm of Python's `a if b else c`.
  const startsLoop = code[opener - 1]?.text === 'for' && code[lead]!.text === '=';
  const isOneArm = code[found.end]?.text === 'if' && lineFrom(code, found.end).some(({ text }) => text === 'else');
  if (startsLoop || (isOneArm && code[found.end]!.indent === undefined)) return undefined;
  const enclosing = lines.slice(-NEAREST_SCOPES - 1, -1);
  const scope = enclosing.map(nameAt).filter((name) => name !== undefined);
  const named = { ...site, holder: scope.at(-1) };
  const naming = namingAt(named);
  const inlineKey = code[opener]?.line === code[lead]!.line ? keyOfObject(code, opener) : undefined;
  const { amount, end, isAlias } = found;
  if (!naming || !Number.isFinite(amount) || end - lead > LONGEST_EXPRESSION) return undefined;
  const value = {
    ...naming,
    amount,
    scope: inlineKey ? [...scope, inlineKey] : scope,
    written: spelled(code.slice(lead + 1, end)),
    line: code[lead + 1]!.line,
    isAlias,
  };

  const isCode =
    !found.unit &&
    amount >= 200 &&
    amount < 600 &&
    SETS_A_STATUS.test(naming.name) &&
    !/max|limit|size|len/i.test(naming.name);
  if (found.unit === 'status' || isCode) {
    const own = lineFrom(code, lines.at(-1)!).filter((token) => !code.slice(lead + 1, end).includes(token));
    return {
      ...value,
      unit: 'status',
      context: wordsAround([...enclosing.slice(-2).flatMap((start) => lineFrom(code, start)), ...own]),
    };
  }
  // A factor is not in the unit of what it yields, and a term is not all of it.
  const isFactor = code[lead]!.text.startsWith('*') || /^[*/]$/.test(code[end]?.text ?? '');
  const isPart = isFactor || /^[-+%.]$/.test(code[end]?.text ?? '');
  const unitArgument =
    code[end]?.text === ',' && code[end + 1]?.text.endsWith('Unit') ? code[end + 3]?.text : undefined;
  const implied = unitNamed(unitArgument ?? '') ?? unitOfName(unitWordAt(named)) ?? unitOfName(naming.name);
  return { ...value, unit: found.unit ?? (isFactor ? undefined : implied), ...(isPart && { role: 'operand' }) };
}

export function valuesInCode(tokens: Token[]): CodeValue[] {
  const code = tokens.filter(({ kind }) => kind !== 'comment');
  const testsLine = inlineTestsLine(code);
  const evaluator = new Evaluator(code);
  const values: CodeValue[] = [];
  const lines: number[] = [];
  const openers: number[] = [];
  const names = new Map<number, string | undefined>();
  const nameAt = (start: number): string | undefined => {
    if (!names.has(start)) names.set(start, declaredName(lineFrom(code, start)));
    return names.get(start);
  };
  let resumeAt = 0;
  for (let lead = 0; lead < code.length; lead++) {
    const token = code[lead]!;
    if (token.line >= testsLine) break;
    // A brace on a line of its own, or the end of a long signature, belongs to the line above.
    if (token.indent !== undefined && (lines.length === 0 || (token.text !== '{' && token.text !== ')'))) {
      while (lines.length > 0 && code[lines.at(-1)!]!.indent! >= token.indent) lines.pop();
      lines.push(lead);
    }
    const depth = nesting(token);
    if (depth > 0) openers.push(lead);
    else if (depth < 0) openers.pop();
    const found = lead >= resumeAt && leadsToValue(code, lead) ? evaluator.at(lead + 1) : undefined;
    if (!found) continue;

    resumeAt = found.end;
    const value = valueAt({ code, lead, opener: openers.at(-1) }, lines, found, nameAt);
    if (!value) continue;
    if (values.push(value) > MOST_VALUES) return [];
    const isConstant = CONSTANT_NAME.test(value.name) || code[lines.at(-1)!]?.text === 'const';
    if (value.role === 'definition' && token.text === '=' && isConstant)
      evaluator.constants.set(value.name, { amount: found.amount, unit: found.unit });
  }
  return values;
}
