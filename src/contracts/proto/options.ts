import { LIMITS } from '../../model/limits.js';
import type { Options } from './model.js';
import type { Tokens } from './tokens.js';

function readName(tokens: Tokens): string {
  const steps: string[] = [];
  do {
    if (tokens.accept('(')) {
      steps.push(`(${tokens.dottedName().replace(/^\./, '')})`);
      tokens.expect(')');
    } else steps.push(tokens.take('word'));
  } while (tokens.accept('.'));
  return steps.join('.');
}

/** `a = { b: 1 }` is stored as `a.b`, like its other spelling. */
function readLiteral(tokens: Tokens, options: Options, name: string, close: string, depth: number): void {
  while (!tokens.accept(close)) {
    let key: string;
    if (tokens.accept('[')) {
      key = tokens.dottedName();
      while (tokens.accept('/')) key += `/${tokens.dottedName()}`;
      tokens.expect(']');
      key = `(${key})`;
    } else key = tokens.take('word');
    tokens.accept(':');
    readValue(tokens, options, `${name}.${key}`, tokens.peek().line, depth + 1);
    if (!tokens.accept(',')) tokens.accept(';');
  }
}

function readValue(tokens: Tokens, options: Options, name: string, line: number, depth: number): void {
  if (depth > LIMITS.nesting) tokens.fail(`it nests deeper than ${LIMITS.nesting} levels, which is the limit`);
  if (tokens.accept('{')) return readLiteral(tokens, options, name, '}', depth);
  if (tokens.accept('<')) return readLiteral(tokens, options, name, '>', depth);
  if (tokens.accept('[')) {
    while (!tokens.accept(']')) {
      readValue(tokens, options, name, line, depth + 1);
      tokens.accept(',');
    }
    return;
  }
  if (tokens.peek().kind === 'string') return void options.set(name, { value: tokens.string(), isString: true, line });
  const sign = tokens.accept('-') ? '-' : '';
  tokens.accept('+');
  const isNumber = tokens.peek().kind === 'number';
  options.set(name, { value: sign + (isNumber ? tokens.take('number') : tokens.dottedName()), isString: false, line });
  // The text format lets a float end in `f`.
  if (isNumber && depth > 0 && !tokens.is(':', 1)) tokens.accept('f');
}

export function readOption(tokens: Tokens, options: Options): void {
  const { line } = tokens.peek();
  const name = readName(tokens);
  tokens.expect('=');
  readValue(tokens, options, name, line, 0);
}

/** The options in brackets after a field, a value or a range. */
export function readOptionList(tokens: Tokens, options: Options): void {
  if (!tokens.accept('[')) return;
  do readOption(tokens, options);
  while (tokens.accept(','));
  tokens.expect(']');
}
