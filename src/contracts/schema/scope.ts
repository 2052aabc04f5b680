import { directedNote, plainNote, type Comparison } from '../documents/comparison.js';
import type { Links } from '../documents/links.js';
import type { DocumentPosition } from '../documents/values.js';
import { opposite, type DirectedRule, type Direction, type PlainRule } from '../rules.js';
import { SchemaComparator } from './compare.js';
import type { Mode } from './step.js';

/** The part of an API that is being compared: which operation it belongs to, and which way its data flows. */
export class Scope {
  readonly links: Links;

  constructor(
    private readonly comparison: Comparison,
    readonly direction: Direction = 'input',
    readonly operation?: string,
    readonly schemas = new SchemaComparator(comparison),
  ) {
    this.links = comparison.links;
  }

  within(operation: string | undefined, direction = this.direction): Scope {
    return new Scope(this.comparison, direction, operation, this.schemas);
  }

  reversed(): Scope {
    return this.within(this.operation, opposite(this.direction));
  }

  note(rule: PlainRule, message: string, place: DocumentPosition): void {
    this.comparison.add(plainNote(rule, message, place), this.operation);
  }

  noteDirected(rule: DirectedRule, message: string, place: DocumentPosition): void {
    this.comparison.add(directedNote(this.direction, rule, message, place), this.operation);
  }

  compareSchemas(
    before: unknown,
    after: unknown,
    label: string,
    place: DocumentPosition,
    how: Omit<Mode, 'direction'> = {},
  ): void {
    this.schemas.compare(before, after, {
      mode: { direction: this.direction, ...how },
      label,
      place,
      operation: this.operation,
    });
  }
}
