import { code, codes } from '../change.js';
import { plainNote, type Comparison, type Note } from '../documents/comparison.js';
import { canonical, type DocumentPosition } from '../documents/values.js';
import { UnreadableContract } from '../errors.js';
import { compareAlternatives } from './alternatives.js';
import { compareArrays } from './arrays.js';
import { compareLogic } from './logic.js';
import { compareObjects } from './objects.js';
import { compareScalars } from './scalars.js';
import { isFlagged, Shapes, valuesOf } from './shape.js';
import { isRedirected, SchemaStep, type Judge, type Mode, type Question } from './step.js';

/** Choices within choices multiply. This bounds the work that a contract can ask for. */
const MOST_WORK = 5_000_000;
const STEP_WORK = 20;

/** In a query, 1, "1" and [1] read the same. */
const inQuery = (value: unknown): string => canonical(value).replace(/["[\]]/g, '');

function compareAnnotations(step: SchemaStep): void {
  const { before, after } = step;
  if (isFlagged(after, 'deprecated') && !isFlagged(before, 'deprecated')) {
    step.notes.push(plainNote('deprecated', `${code(step.label)} is now deprecated.`, step.placeOf(['deprecated'])));
  }
  const [was, is] = [before, after].map((shape) => valuesOf(shape, 'default')[0]);
  if (canonical(was) !== canonical(is) && was !== undefined) {
    const what = is === undefined ? 'no longer defaults to' : `now defaults to ${code(is)}, not`;
    const changesResult = step.mode.isOptionalParameter && is !== undefined && inQuery(was) !== inQuery(is);
    step.note(changesResult ? 'parameter-default-changed' : 'default-changed', `${what} ${code(was)}`, ['default']);
  }
}

function run(step: SchemaStep): void {
  const { before, after, question } = step;
  if (question.types) {
    compareScalars(step, question.types);
    if (question.types.includes('object')) compareObjects(step);
    if (question.types.includes('array')) compareArrays(step);
    compareLogic(step, question.types);
  } else if (before.unknown.join() === after.unknown.join()) {
    compareAnnotations(step);
    compareAlternatives(step);
  } else {
    step.note(
      'undecided',
      `changed, and depends on ${codes(new Set([...before.unknown, ...after.unknown]))}, which was not read`,
    );
  }
}

/** The one schema comparator, for OpenAPI, AsyncAPI and JSON Schema. It compares each pair of schemas once. */
export class SchemaComparator implements Judge {
  readonly shapes: Shapes;
  private readonly steps = new Map<string, SchemaStep>();
  private readonly started = new Set<SchemaStep>();
  private work = 0;

  constructor(private readonly comparison: Comparison) {
    this.shapes = new Shapes(comparison.links);
  }

  /** Notes every change between two schemas, as reaching `operation`. */
  compare(
    before: unknown,
    after: unknown,
    about: { mode: Mode; label: string; place: DocumentPosition; operation?: string },
  ): void {
    if (this.shapes.links.same(before, after)) return;
    const step = this.ask({ ...about, before: this.shapes.of([before]), after: this.shapes.of([after]) });
    for (const note of this.notesOf(step)) this.comparison.add(note, about.operation);
  }

  ask(question: Question): SchemaStep {
    const { before, after, mode, types } = question;
    // What is reported on the line of its parent cannot be shared with other parents.
    const isAtParent = after.parts.length === 0 || isRedirected(this.shapes, question);
    const parent = isAtParent ? question.label + this.shapes.links.idOf(question.place.node) : '';
    const key = [
      before.id,
      after.id,
      mode.direction,
      !mode.exact,
      !mode.asText,
      !mode.isOptionalParameter,
      types,
      parent,
    ].join('|');
    if (!this.steps.has(key)) {
      this.spend(STEP_WORK);
      this.steps.set(key, new SchemaStep(this, question));
    }
    return this.steps.get(key)!;
  }

  notesOf(start: SchemaStep): Note[] {
    const reached = new Set([start]);
    for (const step of reached) {
      if (!this.started.has(step)) {
        this.started.add(step);
        if (!this.isUnchanged(step)) run(step);
      }
      for (const next of step.below) reached.add(next);
    }
    this.spend(reached.size / STEP_WORK);
    return [...reached].flatMap((step) => step.notes);
  }

  private isUnchanged({ before, after }: SchemaStep): boolean {
    if (before.never !== after.never || before.parts.length !== after.parts.length) return false;
    return before.parts.every((part, index) => this.shapes.links.same(part, after.parts[index]));
  }

  private spend(work: number): void {
    this.work += work;
    if (this.work <= MOST_WORK) return;
    const { path } = this.comparison.after.files[0]!;
    throw new UnreadableContract('Its schemas combine in too many ways to compare.', path, 1, 'new');
  }
}
