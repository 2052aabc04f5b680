import { code } from '../change.js';
import { UnreadableContract } from '../errors.js';

export interface Token {
  kind: 'word' | 'number' | 'string' | 'symbol' | 'end';
  text: string;
  line: number;
}

const TOKEN =
  /(\s+|\/\/[^\n]*)|([A-Za-z_]\w*)|(0[xX][\da-fA-F]+|(?:\d+\.?\d*|\.\d+)(?:[eE][+-]?\d+)?)|("[^"\\\n]*(?:\\.[^"\\\n]*)*"|'[^'\\\n]*(?:\\.[^'\\\n]*)*')|[^]/y;
const ESCAPES: Record<string, string> = { a: '\x07', b: '\b', f: '\f', n: '\n', r: '\r', t: '\t', v: '\v' };

/** One character for each byte, so that two spellings of the same bytes are equal. */
function bytesOf(literal: string): string {
  const asBytes = (text: string): string => Buffer.from(text).toString('latin1');
  return asBytes(literal.slice(1, -1)).replace(
    /\\([xX][\da-fA-F]{1,2}|[0-7]{1,3}|u[\da-fA-F]{4}|U00(?:0[\da-fA-F]|10)[\da-fA-F]{4}|.)/g,
    (_, escape: string) => {
      if (/^[0-7]/.test(escape)) return String.fromCharCode(parseInt(escape, 8) & 0xff);
      if (escape.length === 1) return ESCAPES[escape] ?? escape;
      const point = parseInt(escape.slice(1), 16);
      return /^x/i.test(escape) ? String.fromCharCode(point) : asBytes(String.fromCodePoint(point));
    },
  );
}

export const readable = (bytes: string): string => Buffer.from(bytes, 'latin1').toString();

export const integerOf = (text: string): bigint => BigInt(/^0\d+$/.test(text) ? `0o${text}` : text);

export class Tokens {
  private readonly tokens: Token[] = [];
  private index = 0;

  constructor(
    readonly path: string,
    text: string,
  ) {
    let line = 1;
    for (let at = 0; at < text.length;) {
      let piece: string;
      if (text.startsWith('/*', at)) {
        const end = text.indexOf('*/', at + 2);
        if (end < 0) this.fail('a comment is never closed', line);
        piece = text.slice(at, end + 2);
      } else {
        TOKEN.lastIndex = at;
        const [whole, blank, word, number, string] = TOKEN.exec(text)!;
        piece = whole;
        if (whole === '"' || whole === "'") this.fail('a string is never closed', line);
        if (string) this.tokens.push({ kind: 'string', text: bytesOf(string), line });
        else if (!blank) this.tokens.push({ kind: word ? 'word' : number ? 'number' : 'symbol', text: whole, line });
      }
      at += piece.length;
      for (let end = piece.indexOf('\n'); end >= 0; end = piece.indexOf('\n', end + 1)) line++;
    }
    this.tokens.push({ kind: 'end', text: '', line: this.tokens.at(-1)?.line ?? 1 });
  }

  fail(cause: string, line = this.peek().line): never {
    throw new UnreadableContract(`It is not valid Protobuf: ${cause}.`, this.path, line);
  }

  unexpected(wanted: string): never {
    const { kind, text } = this.peek();
    return this.fail(`expected ${wanted}, found ${kind === 'end' ? 'the end of the file' : code(text)}`);
  }

  peek(ahead = 0): Token {
    return this.tokens[this.index + ahead] ?? this.tokens.at(-1)!;
  }

  is(text: string, ahead = 0): boolean {
    return this.peek(ahead).text === text && this.peek(ahead).kind !== 'string';
  }

  accept(text: string): boolean {
    const found = this.is(text);
    if (found) this.index++;
    return found;
  }

  expect(text: string): void {
    if (!this.accept(text)) this.unexpected(code(text));
  }

  take(kind: Token['kind']): string {
    if (this.peek().kind !== kind) this.unexpected(kind === 'word' ? 'a name' : `a ${kind}`);
    return this.tokens[this.index++]!.text;
  }

  dottedName(): string {
    let name = (this.accept('.') ? '.' : '') + this.take('word');
    while (this.accept('.')) name += `.${this.take('word')}`;
    return name;
  }

  /** Strings side by side are one. */
  string(): string {
    let text = this.take('string');
    while (this.peek().kind === 'string') text += this.take('string');
    return text;
  }

  integer(): number {
    const sign = this.accept('-') ? -1 : 1;
    if (!/^(0[xX][\da-fA-F]+|0[0-7]*|[1-9]\d*)$/.test(this.peek().text)) this.unexpected('a whole number');
    return sign * Number(integerOf(this.take('number')));
  }
}
