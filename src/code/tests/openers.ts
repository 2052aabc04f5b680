// The code that opens a test or a group, in each family of languages.
import { nesting, unquoted, type Token } from '../tokens.js';
import { BLANK, type DeclaredTest } from './declared-test.js';

export type Opener = Pick<DeclaredTest, 'name' | 'displayName' | 'isGroup' | 'hasParameters' | 'expectsFailure'>;

/** `annotations` are those that stand before this token's declaration. */
export type OpenerAt = (code: Token[], at: number, annotations: Token[]) => Opener | undefined;

const TEST_CALL = /^(?:[xf]?it|x?test|specify|example|scenario|testWidgets)$/;
const GROUP_CALL = /^(?:[xf]?describe|x?context|suite|feature|group)$/;
const MODIFIER = /^(?:describe|skip|only|todo|concurrent|sequential|serial|parallel|fails?|failing|fixme)$/;
const MODIFIER_WITH_ARGUMENTS = /^(?:each|for|skipIf|runIf)$/;
const INTERPOLATION = /[$#]\{[^{}]{0,200}\}/g;
const PLACEHOLDER = /%[sdifjoOpvq#$]|\$[\w#][\w.]{0,100}/g;
const LONGEST_TITLE = 1000;
const LONGEST_TABLE = 20_000;

function afterBrackets(code: Token[], open: number): number {
  let [at, depth] = [open, 0];
  do depth += nesting(code[at++]!);
  while (depth > 0 && at < code.length && at - open < LONGEST_TABLE);
  return at;
}

const textOf = (token: Token): string =>
  token.text
    .slice(1, -1)
    .slice(0, LONGEST_TITLE)
    .replace(/\\(.)/g, (_, char: string) => (char === 'n' || char === 't' ? ' ' : char));

/** A title that is no plain string, or that goes on after one, has a blank. */
function titleAt(code: Token[], at: number, hasPlaceholders: boolean): string {
  const token = code[at]!;
  if (token.kind !== 'string') return BLANK;
  const written = token.text.startsWith("'") ? textOf(token) : textOf(token).replace(INTERPOLATION, BLANK);
  const title = hasPlaceholders ? written.replace(PLACEHOLDER, BLANK).replaceAll('%%', '%') : written;
  return code[at + 1]?.text === '+' ? title + BLANK : title;
}

/** Ruby's `describe Billing::Invoice do`. */
function constantAt(code: Token[], start: number): string {
  let name = code[start]!.text;
  for (let at = start + 1; code[at]?.text === '::' && code[at + 1]; at += 2) name += `::${code[at + 1]!.text}`;
  return name;
}

/** `it('…')`, `test.describe.each(rows)('…')` and Ruby's `it '…' do`. */
export const callOpener: OpenerAt = (code, start) => {
  const { text: callee, line } = code[start]!;
  if (callee === 'def' && code[start + 1]?.text.startsWith('test_')) return { name: code[start + 1]!.text };
  if (!TEST_CALL.test(callee) && !GROUP_CALL.test(callee)) return undefined;
  if (code[start - 1]?.text === '.' && !/^(?:t|RSpec)$/.test(code[start - 2]?.text ?? '')) return undefined;
  let [at, isGroup, hasParameters] = [start + 1, GROUP_CALL.test(callee), false];
  let expectsFailure = false;
  while (code[at]?.text === '.') {
    const modifier = code[at + 1]?.text ?? '';
    const takesArguments = MODIFIER_WITH_ARGUMENTS.test(modifier);
    if (!takesArguments && !MODIFIER.test(modifier)) return undefined;
    isGroup ||= modifier === 'describe';
    hasParameters ||= modifier === 'each' || modifier === 'for';
    expectsFailure ||= modifier.startsWith('fail');
    at += 2;
    if (!takesArguments) continue;
    while (code[at] && code[at]!.text !== '(' && !code[at]!.text.startsWith('`') && code[at]!.line === line) at++;
    if (code[at]) at = afterBrackets(code, at);
  }
  const hasBracket = code[at]?.text === '(';
  const first = code[hasBracket ? ++at : at];
  if (!first || (!hasBracket && first.line !== line)) return undefined;
  if (isGroup && /^[A-Z]/.test(first.text) && !hasBracket) return { name: constantAt(code, at), isGroup };
  const opensLine = code[start]!.indent !== undefined;
  // `test.skip(isSlow, '…')` inside a test declares none.
  const isComputed = hasBracket && first.kind === 'word' && opensLine && at === start + 2;
  if (first.kind !== 'string' && !isComputed) return undefined;
  return { name: titleAt(code, at, hasParameters), isGroup, hasParameters, expectsFailure };
};

const nameAfter = (code: Token[], at: number): string => (code[at + 1] ? unquoted(code[at + 1]!) : '');

export const pythonOpener: OpenerAt = (code, at) => {
  const { text } = code[at]!;
  if (text === 'class') return { name: nameAfter(code, at), isGroup: true };
  return text === 'def' && nameAfter(code, at).startsWith('test') ? { name: nameAfter(code, at) } : undefined;
};

export const goOpener: OpenerAt = (code, at) => {
  const { text, indent } = code[at]!;
  if (text === 'func' && indent === 0 && /^(?:Test|Fuzz|Example)/.test(nameAfter(code, at)))
    return { name: nameAfter(code, at) };
  const isSubtest = text === 'Run' && code[at - 1]?.text === '.' && code[at + 1]?.text === '(';
  const isNamed = code[at + 2]?.kind === 'string' && code[at + 3]?.text === ',';
  return isSubtest && isNamed ? { name: textOf(code[at + 2]!) } : undefined;
};

export const rustOpener: OpenerAt = (code, at, annotations) => {
  const { text } = code[at]!;
  if (text === 'mod' && code[at + 2]?.text === '{') return { name: nameAfter(code, at), isGroup: true };
  const isTest = text === 'fn' && annotations.some((token) => /^(?:test|rstest|test_case)$/.test(token.text));
  return isTest ? { name: nameAfter(code, at) } : undefined;
};

const MARKS_A_TEST = /^(?:Test|Fact|TestMethod)$/;
const MARKS_A_TABLE = /^(?:ParameterizedTest|RepeatedTest|TestFactory|Theory|TestCase|TestCaseSource|DataTestMethod)$/;

function displayNameIn(annotations: Token[]): string | undefined {
  const at = annotations.findIndex(({ text }) => text === 'DisplayName');
  return at >= 0 && annotations[at + 2]?.kind === 'string' ? textOf(annotations[at + 2]!) : undefined;
}

export const classOpener: OpenerAt = (code, at, annotations) => {
  const token = code[at]!;
  if (token.text === 'class' && code[at + 1]?.kind === 'word' && !/^(?:\.|::)$/.test(code[at - 1]?.text ?? ''))
    return { name: nameAfter(code, at), displayName: displayNameIn(annotations), isGroup: true };
  if (code[at + 1]?.text !== '(' || token.kind === 'mark') return undefined;
  const hasParameters = annotations.some(({ text }) => MARKS_A_TABLE.test(text));
  if (!hasParameters && !annotations.some(({ text }) => MARKS_A_TEST.test(text))) return undefined;
  return { name: unquoted(token), displayName: displayNameIn(annotations), hasParameters };
};

/** Where the annotation that starts at `at` ends: `@Name(…)`, `[Name]` or `#[name]`. It is `at` where none starts. */
export function annotationEnd(code: Token[], at: number): number {
  const { text, indent } = code[at]!;
  if (text === '#' && code[at + 1]?.text === '[') return afterBrackets(code, at + 1);
  if (text === '[' && (indent !== undefined || code[at - 1]?.text === ']')) return afterBrackets(code, at);
  if (text !== '@') return at;
  let end = at + 2;
  while (code[end]?.text === '.') end += 2;
  return code[end]?.text === '(' ? afterBrackets(code, end) : end;
}
