import type { Link } from './load.js';
import { isMapping, type Mapping } from './values.js';

interface Pair {
  a: object;
  b: object;
  parent?: Pair;
}

class PairMap<T> {
  private readonly rows = new Map<object, Map<object, T>>();

  get({ a, b }: Pair): T | undefined {
    return this.rows.get(a)?.get(b);
  }

  set({ a, b }: Pair, value: T): void {
    this.rows.set(a, (this.rows.get(a) ?? new Map<object, T>()).set(b, value));
  }
}

const isObject = (value: unknown): value is object => typeof value === 'object' && value !== null;

/** The references of both versions of a contract. */
export class Links {
  private readonly verdicts = new PairMap<boolean>();
  private readonly ids = new Map<object, number>();

  constructor(
    private readonly before: ReadonlyMap<object, Link>,
    private readonly after: ReadonlyMap<object, Link>,
  ) {}

  of(node: object): Link | undefined {
    return this.after.get(node) ?? this.before.get(node);
  }

  idOf(node: object): number {
    if (!this.ids.has(node)) this.ids.set(node, this.ids.size);
    return this.ids.get(node)!;
  }

  /** What a value stands for, past any references. Undefined when one of them was not followed. */
  resolve(value: unknown): Mapping | undefined {
    const passed = new Set<unknown>();
    while (isMapping(value) && !passed.has(value)) {
      const link = this.of(value);
      if (!link) return value;
      passed.add(value);
      value = link.target;
    }
    return undefined;
  }

  /**
   * Whether two values, and all that they refer to, are written alike. Most of a contract is, and then it needs no
   * closer look. It keeps its own stack, since chains of references run deeper than calls can.
   */
  same(a: unknown, b: unknown): boolean {
    if (!isObject(a) || !isObject(b)) return a === b;
    const assumed = new PairMap<boolean>();
    const targets: Pair[] = [{ a, b }];
    const known = this.verdicts.get(targets[0]!);
    if (known !== undefined) return known;

    const alike = (x: unknown, y: unknown, parent: Pair): boolean => {
      if (!isObject(x) || !isObject(y)) return x === y;
      if (Array.isArray(x) !== Array.isArray(y)) return false;
      const keys = Object.keys(x);
      if (keys.length !== Object.keys(y).length) return false;
      for (const key of keys) if (!alike((x as Mapping)[key], (y as Mapping)[key], parent)) return false;

      const link = this.of(x);
      if (!link) return true;
      const [from, to] = [link.target, this.of(y)?.target];
      if (!isObject(from) || !isObject(to)) return from === to;
      const pair = { a: from, b: to, parent };
      const verdict = this.verdicts.get(pair) ?? assumed.get(pair);
      if (verdict !== undefined) return verdict;
      assumed.set(pair, true);
      targets.push(pair);
      return true;
    };

    for (const pair of targets) {
      if (alike(pair.a, pair.b, pair)) continue;
      for (let step: Pair | undefined = pair; step; step = step.parent) this.verdicts.set(step, false);
      return false;
    }
    for (const pair of targets) this.verdicts.set(pair, true);
    return true;
  }
}
