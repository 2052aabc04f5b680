import type { RefLink } from './load.js';
import { canonical, isMapping, NAME_TABLES, type Mapping } from './values.js';

interface Pair {
  a: object;
  b: object;
  /** True until a difference is found. */
  isSame: boolean;
  /** The pairs that are alike only if this one is. */
  users: Pair[];
}

const PROSE = new Set(['description', 'summary', 'example', 'examples']);
const DATA = new Set(['const', 'enum', 'default']);

const isObject = (value: unknown): value is object => typeof value === 'object' && value !== null;

/** The references of both versions of a contract. */
export class Links {
  private readonly pairs = new Map<object, Map<object, Pair>>();
  private readonly unread: Pair[] = [];
  private readonly ends = new Map<object, Mapping | undefined>();
  private readonly ids = new Map<object, number>();

  constructor(
    private readonly before: ReadonlyMap<object, RefLink>,
    private readonly after: ReadonlyMap<object, RefLink>,
  ) {}

  of(node: object): RefLink | undefined {
    return this.after.get(node) ?? this.before.get(node);
  }

  idOf(node: object): number {
    if (!this.ids.has(node)) this.ids.set(node, this.ids.size);
    return this.ids.get(node)!;
  }

  /** What a value stands for, past any references. Undefined when one of them was not followed. */
  resolve(value: unknown): Mapping | undefined {
    const passed: Mapping[] = [];
    while (isMapping(value) && this.of(value) && !this.ends.has(value)) {
      // Met again on the way, it has no end.
      this.ends.set(value, undefined);
      passed.push(value);
      value = this.of(value)!.target;
    }
    const end = isMapping(value) ? (this.of(value) ? this.ends.get(value) : value) : undefined;
    for (const reference of passed) this.ends.set(reference, end);
    return end;
  }

  /** The target of a node that is a reference and nothing more. Any other node stands for itself. */
  private bareTarget(node: object): unknown {
    if (!('$ref' in node) || Object.keys(node).length > 1) return node;
    const target = this.of(node)?.target;
    // References that only lead to each other must not count as alike with everything.
    const isEndless = isObject(target) && '$ref' in target && !this.resolve(target);
    return target === undefined || isEndless ? node : target;
  }

  /**
   * Whether two values, and all that they refer to, are written alike but for their prose. Most of a contract
   * is, and needs no closer look. It keeps its own stack, since chains of references run deeper than calls can.
   */
  same(a: unknown, b: unknown): boolean {
    if (!isObject(a) || !isObject(b)) return a === b;
    const start = this.pairOf(a, b);
    for (let pair = this.unread.pop(); pair; pair = this.unread.pop()) {
      if (this.alike(pair.a, pair.b, pair)) continue;
      const different = [pair];
      for (const each of different) {
        if (each.isSame) for (const user of each.users) different.push(user);
        each.isSame = false;
      }
    }
    return start.isSame;
  }

  private pairOf(a: object, b: object): Pair {
    const row = this.pairs.get(a) ?? new Map<object, Pair>();
    const known = row.get(b);
    if (known) return known;
    const pair = { a, b, isSame: true, users: [] };
    this.pairs.set(a, row.set(b, pair));
    this.unread.push(pair);
    return pair;
  }

  /** Takes two targets to be alike until their turn comes, which is what ends a cycle. */
  private assume(a: unknown, b: unknown, user: Pair): boolean {
    if (!isObject(a) || !isObject(b)) return a === b;
    const pair = this.pairOf(a, b);
    pair.users.push(user);
    return pair.isSame;
  }

  private alike(a: unknown, b: unknown, user: Pair, isTable = false): boolean {
    if (!isObject(a) || !isObject(b)) return a === b;
    const from = this.bareTarget(a);
    const to = this.bareTarget(b);
    if (from !== a || to !== b) return this.assume(from, to, user);
    const keys = Object.keys(a);
    if (Array.isArray(a) !== Array.isArray(b) || keys.length !== Object.keys(b).length) return false;
    let mayRefer = false;
    for (const key of keys) {
      const x = (a as Mapping)[key];
      const y = (b as Mapping)[key];
      mayRefer ||= key[0] === '$';
      if (x === y || (!isTable && y !== undefined && PROSE.has(key))) continue;
      // Within a listed value, even a description is data.
      if (DATA.has(key) && [x].flat().some(isObject) && canonical(x) !== canonical(y)) return false;
      if (!this.alike(x, y, user, !isTable && NAME_TABLES.has(key))) return false;
    }
    const link = mayRefer && this.of(a);
    return !link || this.assume(link.target, this.of(b)?.target, user);
  }
}
