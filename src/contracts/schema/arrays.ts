import { numbersOf } from './bounds.js';
import { itemSchemas, tupleLength } from './facts.js';
import { compareRestrictions } from './scalars.js';
import { isFlagged, valuesOf, type Shape } from './shape.js';
import type { SchemaStep } from './step.js';

function compareContains(step: SchemaStep): void {
  const [was, is] = [valuesOf(step.before, 'contains'), valuesOf(step.after, 'contains')];
  if (was.length + is.length === 0) return;
  if (was.length === 0) return step.note('constraint-added', 'now has `contains`', ['contains']);
  if (is.length === 0) return step.note('constraint-removed', 'no longer has `contains`', ['contains']);

  const least = (shape: Shape): number[] => [numbersOf(shape, 'minContains')[0] ?? 1];
  const most = (shape: Shape): number[] => numbersOf(shape, 'maxContains');
  compareRestrictions(step, 'minContains', least(step.before), least(step.after), (a, b) => a >= b);
  compareRestrictions(step, 'maxContains', most(step.before), most(step.after), (a, b) => a <= b);
  if (step.judge.shapes.links.same(was, is)) return;
  // With an upper count, matching more items can break as well as matching fewer.
  const isCapped = most(step.before).length + most(step.after).length > 0;
  if (isCapped || was.length + is.length > 2) step.note('undecided', 'changed what it must contain', ['contains']);
  step.include(step.ask(was, is, '[contains]', ['contains'], { ...step.mode, exact: true }));
}

export function compareArrays(step: SchemaStep): void {
  const { before, after } = step;
  const [sent] = step.sentAndAccepted(before, after);
  const longest = Math.min(...numbersOf(sent, 'maxItems'));
  const fixed = Math.max(tupleLength(before), tupleLength(after));
  for (let index = 0; index <= fixed && index < longest; index++) {
    const [was, is] = [itemSchemas(before, index), itemSchemas(after, index)];
    if (was.length + is.length > 0) step.include(step.ask(was, is, index < fixed ? `[${index}]` : '[]', ['items']));
    if (itemSchemas(sent, index).includes(false)) break;
  }
  const uniqueness = (shape: Shape): boolean[] => (isFlagged(shape, 'uniqueItems') ? [true] : []);
  if (longest > 1) compareRestrictions(step, 'uniqueItems', uniqueness(before), uniqueness(after), () => true);
  compareContains(step);
}
