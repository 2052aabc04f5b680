import type { Links } from '../documents/links.js';
import { isMapping, listOf, type Mapping } from '../documents/values.js';

/** A schema with `$ref` and `allOf` flattened: a value must satisfy every one of its parts. */
export interface Shape {
  /** Equal for shapes with the same parts. */
  id: string;
  parts: Mapping[];
  /** The `anyOf` and `oneOf` lists that are still to choose from. */
  choices: unknown[][];
  /** The lists already chosen from. */
  settled: unknown[][];
  /** It holds the schema `false`. */
  never: boolean;
  /** The references that were not followed. */
  unknown: string[];
}

/** One way through every choice of a shape. */
export interface Variant {
  shape: Shape;
  /** The branches taken, as written. */
  branches: unknown[];
}

const MOST_VARIANTS = 1000;
const ONLY_WRAPS = new Set(['$ref', 'description', 'summary', 'title', 'example', 'examples', '$comment']);

export class Shapes {
  private readonly known = new Map<string, Shape>();
  private readonly expanded = new Map<Shape, Variant[] | undefined>();
  /** The name by which a part was referred to. */
  readonly names = new Map<object, string>();

  constructor(readonly links: Links) {}

  of(schemas: readonly unknown[], settled: unknown[][] = []): Shape {
    const parts: Mapping[] = [];
    const unknown: string[] = [];
    const queue = new Set(schemas);
    for (const schema of queue) {
      if (!isMapping(schema)) continue;
      const link = this.links.of(schema);
      if (link?.target !== undefined) queue.add(link.target);
      else if (link) unknown.push(link.text);
      if (link && isMapping(link.target)) this.names.set(link.target, link.name);
      if (link?.target === undefined || Object.keys(schema).some((key) => !ONLY_WRAPS.has(key))) parts.push(schema);
      for (const each of listOf(schema.allOf)) queue.add(each);
    }
    const never = queue.has(false);
    const id =
      [...parts, ...settled]
        .map((node) => this.links.idOf(node))
        .sort()
        .join() + (never ? '!' : '');
    if (!this.known.has(id)) {
      const lists = parts.flatMap((part) => [part.anyOf, part.oneOf]).filter((list) => Array.isArray(list));
      const choices = lists.filter((list) => !settled.includes(list));
      this.known.set(id, { id, parts, choices, settled, never, unknown: unknown.sort() });
    }
    return this.known.get(id)!;
  }

  /** The shape once the first of its choices has gone to `branch`. */
  choose(shape: Shape, branch: unknown): Shape {
    return this.of([branch, ...shape.parts, !shape.never], [...shape.settled, shape.choices[0]!]);
  }

  /** Undefined when there are too many. */
  variantsOf(shape: Shape): Variant[] | undefined {
    if (!this.expanded.has(shape)) this.expanded.set(shape, this.expand(shape));
    return this.expanded.get(shape);
  }

  private expand(start: Shape): Variant[] | undefined {
    const queue: Variant[] = [{ shape: start, branches: [] }];
    for (const { shape, branches } of queue) {
      for (const branch of shape.choices[0] ?? []) {
        if (queue.push({ shape: this.choose(shape, branch), branches: [...branches, branch] }) > MOST_VARIANTS)
          return undefined;
      }
    }
    return queue.filter(({ shape }) => shape.choices.length === 0);
  }
}

/** The value of a keyword in each part that has it. */
export const valuesOf = (shape: Shape, keyword: string): unknown[] =>
  shape.parts.filter((part) => part[keyword] !== undefined).map((part) => part[keyword]);

export const isFlagged = (shape: Shape, keyword: string): boolean => shape.parts.some((part) => part[keyword] === true);
