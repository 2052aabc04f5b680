import { code } from '../change.js';
import { directedNote, type Note } from '../documents/comparison.js';
import { isMapping, member, type Mapping, type DocumentPosition } from '../documents/values.js';
import { SEVERITY, type DirectedRule, type Direction } from '../rules.js';
import type { Type } from './facts.js';
import type { Shape, Shapes } from './shape.js';

export interface Mode {
  direction: Direction;
  /** Judge by validation alone. Otherwise, as in an API, nobody is taken to send a property that is not declared. */
  exact?: boolean;
  /** The value travels as text, as in a query, so a string can stand for a number. */
  asText?: boolean;
  /** Callers leave it out, and rely on its default. */
  isOptionalParameter?: boolean;
}

export interface Question {
  before: Shape;
  after: Shape;
  mode: Mode;
  /** What a message calls the schema. */
  label: string;
  /** Where to report when the new schema has no line of its own. */
  place: DocumentPosition;
  /** Set when two alternatives are compared, for the types of value that they share. */
  types?: Type[];
}

/** A keyword, and within its table a name, such as one of `properties`. */
export type Topic = [keyword: string, name?: string];

export interface Judge {
  shapes: Shapes;
  ask(question: Question): SchemaStep;
  /** Each change in a step and below it. */
  notesOf(step: SchemaStep): Note[];
}

const holds = (part: Mapping, [keyword, name]: Topic): boolean => {
  const value = part[keyword];
  if (name === undefined) return value !== undefined;
  return Array.isArray(value) ? value.includes(name) : member(value, name) !== undefined;
};

/** Whether a reference now leads to another schema. Then the edit is the reference, not the schema that it leads to. */
export function isRedirected({ names }: Shapes, { before, after, types }: Question): boolean {
  const [was, is] = [names.get(before.parts[0]!), names.get(after.parts[0]!)];
  return !types && was !== undefined && is !== undefined && was !== is;
}

/** The comparison of one pair of schemas. Steps form a graph, in which a shared or recursive schema appears once. */
export class SchemaStep {
  readonly notes: Note[] = [];
  readonly below: SchemaStep[] = [];
  readonly before: Shape;
  readonly after: Shape;
  readonly mode: Mode;
  readonly label: string;

  constructor(
    readonly judge: Judge,
    readonly question: Question,
  ) {
    ({ before: this.before, after: this.after, mode: this.mode } = question);
    this.label = judge.shapes.names.get(question.after.parts[0]!) ?? question.label;
  }

  /** Orders an old and a new thing as the one that describes the data sent, and the one that must accept it. */
  sentAndAccepted<T>(before: T, after: T): [sent: T, accepted: T] {
    return this.mode.direction === 'input' ? [before, after] : [after, before];
  }

  /** The line of the topic, or when it is gone, the line that opens what held it. */
  placeOf(topic?: Topic): DocumentPosition {
    const { names } = this.judge.shapes;
    const [keyword = '', name] = topic ?? [];
    const owner = topic && this.after.parts.find((part) => holds(part, topic));
    if (owner) {
      const table = owner[keyword];
      return name !== undefined && isMapping(table) ? { node: table, key: name } : { node: owner, key: keyword };
    }
    const formerName = topic && names.get(this.before.parts.find((part) => holds(part, topic))!);
    const node = this.after.parts.find((part) => formerName && names.get(part) === formerName) ?? this.after.parts[0];
    if (!node) return this.question.place;
    return keyword === 'required' ? { node, key: keyword } : { node };
  }

  /** `what` goes on from the schema's name, as in "no longer allows `a`". */
  note(rule: DirectedRule, what: string, topic?: Topic): void {
    const { links, names } = this.judge.shapes;
    const redirected = isRedirected(this.judge.shapes, this.question);
    const place = redirected ? this.question.place : this.placeOf(topic);
    const owner = redirected
      ? undefined
      : topic && [...this.after.parts, ...this.before.parts].find((part) => holds(part, topic));
    const subject = redirected ? this.question.label : ((owner && names.get(owner)) ?? this.label);
    const cause = `${links.idOf(owner ?? place.node)} ${owner ? '' : subject} ${what}`;
    this.notes.push({ ...directedNote(this.mode.direction, rule, `${code(subject)} ${what}.`, place), cause });
  }

  /** A comparison of schemas within these two. It counts only once it is passed to `include`. */
  ask(before: unknown[], after: unknown[], suffix: string, topic?: Topic, mode = this.mode): SchemaStep {
    const { shapes } = this.judge;
    const owner = topic && this.after.parts.find((part) => holds(part, topic));
    const label = ((owner && shapes.names.get(owner)) ?? this.label) + suffix;
    return this.judge.ask({
      before: shapes.of(before),
      after: shapes.of(after),
      mode,
      label,
      place: this.placeOf(topic),
    });
  }

  include(step: SchemaStep): void {
    this.below.push(step);
  }

  /** The severity of the gravest change in another step. */
  severityOf(step: SchemaStep): number {
    return this.judge.notesOf(step).reduce((worst, { level }) => Math.max(worst, SEVERITY[level]), 0);
  }

  /** Whether every value that fits all of `inner` is known to fit all of `outer`. */
  implies(inner: unknown[], outer: unknown[]): boolean {
    return (
      this.severityOf(this.ask(inner, outer, '', undefined, { direction: 'input', exact: true })) === SEVERITY.safe
    );
  }
}
