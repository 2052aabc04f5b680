// What the code around a number calls it.
import { unitNamed } from '../../model/units.js';
import { declaredName, lineFrom, lineStartAt } from '../declarations.js';
import { nesting, unquoted, wordsOfName, type Token } from '../tokens.js';
import type { CodeValue } from './value.js';

export interface Site {
  code: Token[];
  /** The position of the token before the number. */
  lead: number;
  /** The position of the innermost open bracket. */
  opener: number | undefined;
  /** The name of the innermost declaration. */
  holder: string | undefined;
}

export type Naming = Pick<CodeValue, 'role' | 'name' | 'context' | 'operator'>;

const ASSIGNS = /^(?:=|:=|:|=>)$/;
const COMPARES = /^(?:[<>]=?|[=!]==?)$/;
const YIELDS = /^(?:return|\?\?|\|\||or|\?:)$/;
const CALCULATES = /^[-+*]=?$/;
const BEFORE_A_VALUE = new RegExp([ASSIGNS, COMPARES, YIELDS, CALCULATES].map(({ source }) => source).join('|'));
const ENDS_AN_OPERAND = /^(?:&&|\|\||[,;?:{}=!]|=>|if|elif|elsif|unless|while|return|and|or|not|when)$/;
const SAYS_NOTHING = /^(?:default(?:_?value)?|value|fallback|(?:milli)?seconds|minutes|hours|days|weeks)$/i;
/** Calls that hand their number on, so that it is named by where the result goes. */
const PASSES_ON =
  /^(?:get(?:_?(?:env|int|long|integer|property|or_?(?:default|else)))*|fetch|define|env\w*|int|field|default|unwrap_or|or_?else|add|plus|multiply|date|of|(?:add|plus|minus|sub)_?(?:seconds|minutes|hours|days|weeks|months|years))$/i;
const FARTHEST = 30;

/** A word, or a string that is spelled like the name of a setting. */
function nameIn(token: Token | undefined): string | undefined {
  if (token?.kind !== 'string') return token?.kind === 'word' ? token.text : undefined;
  return /^[A-Za-z][A-Za-z_.-]{0,60}$/.exec(unquoted(token))?.[0];
}

/** The name before `=`, past its type: `limit: number`, `var limit int`, `int Limit { get; }`. */
function assignedName(code: Token[], sign: number): string | undefined {
  const line = code.slice(lineStartAt(code, sign), sign);
  if (code[sign]!.text === ':')
    return line.some(({ text }) => text === '?' || text === 'case') ? undefined : nameIn(line.at(-1));
  if (line.at(-1)?.text === '}') return nameIn(line[line.findLastIndex(({ text }) => text === '{') - 1]);
  if (line.at(-1)?.text === ']' && line.at(-2)?.kind === 'string') return nameIn(line.at(-2));
  const own = line.slice(line.findLastIndex(({ text }) => /^[(,;{]$/.test(text)) + 1);
  const colon = own.findIndex(({ text }) => text === ':');
  if (colon > 0) return nameIn(own[colon - 1]);
  const goType = /^(?:u?int\d*|float\d+)$/.test(own.at(-1)?.text ?? '')
    ? 1
    : own.at(-2)?.text === '.' && own.at(-3)?.text === 'time'
      ? 3
      : 0;
  return nameIn(own.at(-1 - goType));
}

/** What the statement assigns to, or else the declaration that it is in. */
function targetOf({ code, lead, holder }: Site): string | undefined {
  const start = lineStartAt(code, lead);
  const line = lineFrom(code, start).slice(0, lead - start);
  const sign = line.findIndex(({ text }) => text === '=' || text === ':=');
  return (
    (sign > 0 ? assignedName(code, start + sign) : undefined) ??
    (/^(?:def|fun|func|function|fn)$|:/.test(line[0]?.text ?? '') || line[1]?.text === ':'
      ? declaredName(line)
      : undefined) ??
    holder
  );
}

function operandBefore(code: Token[], end: number): string[] {
  const words: string[] = [];
  for (let at = end - 1, depth = 0; at >= 0 && end - at < FARTHEST; at--) {
    const token = code[at]!;
    depth -= nesting(token);
    if (depth < 0 || (depth === 0 && ENDS_AN_OPERAND.test(token.text))) break;
    if (token.kind === 'word') words.unshift(token.text);
    if (token.indent !== undefined) break;
  }
  return words;
}

function calleeOf({ code, opener }: Site): string | undefined {
  return opener !== undefined && code[opener]!.text === '(' && code[opener - 1]?.kind === 'word'
    ? code[opener - 1]!.text
    : undefined;
}

const around = (...names: (string | undefined)[]): string[] => names.flatMap((name) => wordsOfName(name ?? ''));

function nameOfArgument(site: Site): Naming | undefined {
  const { code, lead, opener } = site;
  const [callee, target] = [calleeOf(site), targetOf(site)];
  // As in `return body, 404`.
  if (!callee)
    return code[lineStartAt(code, lead)]!.text === 'return' && code[opener ?? -1]?.text !== '['
      ? { role: 'operand', name: 'status' }
      : undefined;
  const first = lead === opener! + 2 ? code[opener! + 1] : undefined;
  if (!PASSES_ON.test(callee)) {
    const receiver = code[opener! - 2]?.text === '.' ? nameIn(code[opener! - 3]) : undefined;
    return {
      role: 'argument',
      name: callee,
      context: around(target, receiver, first?.kind === 'word' ? first.text : undefined),
    };
  }
  const isLookup = /^(?:get|fetch|define|env|field|default|unwrap|or)/i.test(callee);
  const name = (isLookup && first?.kind === 'string' ? nameIn(first) : undefined) ?? target;
  return name
    ? {
        role: isLookup ? 'definition' : 'operand',
        name,
        context: around(isLookup ? undefined : nameIn(code[opener! + 1])),
      }
    : undefined;
}

/** The key of the object that opens at a position, as in `permit: {`. */
export const keyOfObject = (code: Token[], opener = -1): string | undefined =>
  code[opener]?.text === '{' && code[opener - 1]?.text === ':' ? nameIn(code[opener - 2]) : undefined;

const isMacroName = (code: Token[], at: number): boolean =>
  code[at - 1]?.text === 'define' && code[at - 2]?.text === '#';

export function namingAt(site: Site): Naming | undefined {
  const { code, lead } = site;
  const sign = code[lead]!.text;
  if (isMacroName(code, lead)) return { role: 'definition', name: sign };
  if (sign === '(' || sign === ',') return nameOfArgument(site);
  if (COMPARES.test(sign)) {
    const name = operandBefore(code, lead).join('.');
    return name ? { role: 'comparison', name, operator: sign, context: around(targetOf(site)) } : undefined;
  }
  const target = targetOf(site);
  if (ASSIGNS.test(sign)) {
    const own = assignedName(code, lead);
    // A field called `days` keeps its name, and the declaration around it says of what.
    const isHeld = target === site.holder || keyOfObject(code, site.opener) !== undefined;
    const isField = target === own || (isHeld && unitNamed(own ?? '') !== undefined);
    if (own && (isField || !SAYS_NOTHING.test(own)))
      return { role: 'definition', name: own, context: around(calleeOf(site), target === own ? undefined : target) };
    return own && target && target !== own ? { role: 'definition', name: target, context: around(own) } : undefined;
  }
  if (!target) return undefined;
  if (YIELDS.test(sign)) return { role: sign === 'return' ? 'operand' : 'definition', name: target };
  return { role: 'operand', name: target, operator: sign, context: around(...operandBefore(code, lead)) };
}

export function leadsToValue(code: Token[], at: number): boolean {
  const { text } = code[at]!;
  return text === '(' || text === ',' || isMacroName(code, at) || BEFORE_A_VALUE.test(text);
}

/** The unit that the call or keyword before a number gives it: `plusDays(30)`, `minutes: 5`, `setTimeout(f, 500)`. */
export function unitWordAt(site: Site): string {
  const { code, lead } = site;
  if (ASSIGNS.test(code[lead]!.text)) return SAYS_NOTHING.test(code[lead - 1]?.text ?? '') ? code[lead - 1]!.text : '';
  const callee = /^[(,]$/.test(code[lead]!.text) ? (calleeOf(site) ?? '') : '';
  return /^set(?:Timeout|Interval)$/.test(callee) && code[lead]!.text === ',' ? 'ms' : callee;
}
