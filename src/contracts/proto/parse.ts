// Libraries for this give no line numbers, or round 64-bit defaults.
import { LIMITS } from '../../model/limits.js';
import { code } from '../change.js';
import type { Element, Enum, Field, Message, ProtoFile, Range, Reserving, Rpc, Service } from './model.js';
import { readOption, readOptionList } from './options.js';
import { readable, Tokens } from './tokens.js';

const LAST_FIELD_NUMBER = 2 ** 29 - 1;
const LAST_ENUM_NUMBER = 2 ** 31 - 1;

export const camelCase = (name: string): string => name.replace(/_+(.?)/g, (_, next: string) => next.toUpperCase());

class Parser {
  readonly file: ProtoFile;
  private readonly elements: Element[] = [];
  private depth = 0;

  constructor(private readonly tokens: Tokens) {
    const { path } = tokens;
    const lists = { imports: [], messages: [], enums: [], services: [], extensions: [] };
    this.file = {
      name: path,
      fullName: '',
      path,
      line: 1,
      options: new Map(),
      syntax: 'proto2',
      syntaxLine: 1,
      packageLine: 1,
      ...lists,
    };
    while (tokens.peek().kind !== 'end') this.topLevel();
    // The package may be declared after the definitions that it names.
    for (const each of this.elements)
      each.fullName = each.parent!.fullName ? `${each.parent!.fullName}.${each.name}` : each.name;
  }

  private element<T>(name: string, parent: Element, line: number, rest: T): Element & T {
    const element = { name, fullName: name, path: this.file.path, line, parent, options: new Map(), ...rest };
    this.elements.push(element);
    return element;
  }

  private topLevel(): void {
    const { tokens, file } = this;
    const { line } = tokens.peek();
    if (tokens.accept(';') || this.definition(file)) return;
    if (tokens.accept('service')) return this.service(line);
    if (tokens.is('syntax') || tokens.is('edition')) {
      const keyword = tokens.take('word');
      tokens.expect('=');
      const value = tokens.string();
      if (keyword === 'edition') Object.assign(file, { syntax: 'editions', edition: value });
      else if (value === 'proto2' || value === 'proto3') file.syntax = value;
      else tokens.fail(`there is no syntax ${code(value)}`, line);
      file.syntaxLine = line;
    } else if (tokens.accept('package')) {
      Object.assign(file, { fullName: tokens.dottedName(), packageLine: line });
    } else if (tokens.accept('import')) {
      if (tokens.peek().kind === 'word') tokens.take('word');
      file.imports.push(readable(tokens.string()));
    } else if (tokens.accept('option')) readOption(tokens, file.options);
    else tokens.unexpected('a definition');
    tokens.expect(';');
  }

  /** Reads the braces of an element, with its options. `member` reads anything else. */
  private body(owner: Element, member: () => void): void {
    const { tokens } = this;
    if (++this.depth > LIMITS.nesting) tokens.fail(`it nests deeper than ${LIMITS.nesting} levels, which is the limit`);
    tokens.expect('{');
    while (!tokens.accept('}')) {
      if (tokens.peek().kind === 'end') tokens.unexpected('`}`');
      if (tokens.accept('option')) readOption(tokens, owner.options);
      else if (!tokens.accept(';')) member();
    }
    this.depth--;
  }

  private definition(parent: Element): boolean {
    const { tokens } = this;
    const { line } = tokens.peek();
    const isMarked = (tokens.is('export') || tokens.is('local')) && tokens.is('{', 3);
    if (isMarked) tokens.take('word');
    if (tokens.is('=', 2)) return false;
    if (tokens.accept('message')) this.messageBody(this.message(tokens.take('word'), parent, line));
    else if (tokens.accept('enum')) this.enum(parent, line);
    else if (tokens.accept('extend')) {
      const extendee = tokens.dottedName();
      this.body(parent, () => this.file.extensions.push(Object.assign(this.field(parent), { extendee })));
    } else return false;
    return true;
  }

  private reserving(): Pick<Reserving, 'reservedRanges' | 'reservedNames' | 'file'> {
    return { reservedRanges: [], reservedNames: new Set(), file: this.file };
  }

  private message(name: string, parent: Element, line: number): Message {
    const message: Message = this.element(name, parent, line, {
      kind: 'message' as const,
      fields: [],
      oneofs: [],
      extensionRanges: [],
      ...this.reserving(),
    });
    this.file.messages.push(message);
    return message;
  }

  private messageBody(message: Message): void {
    const { tokens } = this;
    const numbers = new Set<number>();
    const addField = (oneof?: string): void => {
      const field = Object.assign(this.field(message), { oneof });
      if (numbers.has(field.number)) tokens.fail(`the field number ${field.number} is used twice`, field.line);
      numbers.add(field.number);
      message.fields.push(field);
    };
    this.body(message, () => {
      if (this.definition(message)) return;
      if (tokens.accept('reserved')) this.reserved(message, LAST_FIELD_NUMBER);
      else if (tokens.accept('extensions')) {
        do message.extensionRanges.push(this.range(LAST_FIELD_NUMBER));
        while (tokens.accept(','));
        readOptionList(tokens, new Map());
        tokens.expect(';');
      } else if (tokens.is('{', 2) && tokens.accept('oneof')) {
        const name = tokens.take('word');
        message.oneofs.push(name);
        this.body({ ...message, options: new Map() }, () => addField(name));
      } else addField();
    });
  }

  private field(parent: Element): Field {
    const { tokens, file } = this;
    const { line } = tokens.peek();
    const label = ['optional', 'required', 'repeated'].find((word) => tokens.accept(word));
    let type = tokens.dottedName();
    const entryTypes: string[] = [];
    if (type === 'map' && tokens.accept('<')) {
      entryTypes.push(tokens.dottedName());
      tokens.expect(',');
      entryTypes.push(tokens.dottedName());
      tokens.expect('>');
    }
    const written = tokens.take('word');
    tokens.expect('=');
    const isGroup = type === 'group';
    const isMap = entryTypes.length > 0;
    if (isGroup) type = written;
    if (isMap) type = `${camelCase(`_${written}`)}Entry`;
    const field: Field = this.element(isGroup ? written.toLowerCase() : written, parent, line, {
      number: tokens.integer(),
      label,
      type,
      isGroup,
      isMap,
      file,
    });
    readOptionList(tokens, field.options);
    if (isGroup) this.messageBody(this.message(type, parent, line));
    else tokens.expect(';');

    if (isMap) {
      const entry = Object.assign(this.message(type, parent, line), { isMapEntry: true });
      const options = new Map([...field.options].filter(([name]) => name.startsWith('features.')));
      entry.fields = ['key', 'value'].map((name, index) =>
        this.element(name, entry, line, { number: index + 1, type: entryTypes[index]!, file, options }),
      );
    }
    return field;
  }

  private range(max: number): Range {
    const { tokens } = this;
    const first = tokens.integer();
    if (!tokens.accept('to')) return [first, first];
    return [first, tokens.accept('max') ? max : tokens.integer()];
  }

  private reserved(owner: Reserving, max: number): void {
    const { tokens } = this;
    do {
      const { kind } = tokens.peek();
      if (kind === 'string' || kind === 'word') owner.reservedNames.add(tokens.take(kind));
      else owner.reservedRanges.push(this.range(max));
    } while (tokens.accept(','));
    tokens.expect(';');
  }

  private enum(parent: Element, line: number): void {
    const { tokens } = this;
    const owner: Enum = this.element(tokens.take('word'), parent, line, {
      kind: 'enum' as const,
      values: [],
      ...this.reserving(),
    });
    this.file.enums.push(owner);
    this.body(owner, () => {
      if (!tokens.is('=', 1) && tokens.accept('reserved')) return this.reserved(owner, LAST_ENUM_NUMBER);
      const start = tokens.peek().line;
      const name = tokens.take('word');
      tokens.expect('=');
      const value = this.element(name, owner, start, { number: tokens.integer() });
      readOptionList(tokens, value.options);
      tokens.expect(';');
      owner.values.push(value);
    });
  }

  private rpcSide(): Rpc['request'] {
    const { tokens } = this;
    tokens.expect('(');
    const isStream = !tokens.is(')', 1) && tokens.accept('stream');
    const side = { isStream, line: tokens.peek().line, type: tokens.dottedName() };
    tokens.expect(')');
    return side;
  }

  private service(line: number): void {
    const { tokens, file } = this;
    const service: Service = this.element(tokens.take('word'), file, line, { rpcs: [] });
    file.services.push(service);
    this.body(service, () => {
      const start = tokens.peek().line;
      tokens.expect('rpc');
      const [name, request] = [tokens.take('word'), this.rpcSide()];
      tokens.expect('returns');
      const rpc = this.element(name, service, start, { request, response: this.rpcSide() });
      if (!tokens.accept(';')) this.body(rpc, () => tokens.unexpected('an option'));
      service.rpcs.push(rpc);
    });
  }
}

export const parseProto = (path: string, text: string): ProtoFile => new Parser(new Tokens(path, text)).file;
