import { code } from '../change.js';
import { listOf, mappingOf, textOf } from '../documents/values.js';
import { entriesFor, keysOf, listedValues, propertySchemas, requiredOf, typesOf } from './facts.js';
import { valuesOf, type Shape, type Shapes, type Variant } from './shape.js';
import type { SchemaStep } from './step.js';

/** The properties that have one fixed value, as `kind: "cat"`. */
export function tagsOf(shapes: Shapes, shape: Shape): string[] {
  return keysOf(shape, 'properties')
    .sort()
    .flatMap((name) => {
      const values = listedValues(shapes.of(entriesFor(shape, 'properties', name)));
      return values?.size === 1 ? [`${name}: ${[...values.keys()].join()}`] : [];
    });
}

/** True only when no value can fit both. */
function areDisjoint(shapes: Shapes, a: Shape, b: Shape, depth = 0): boolean {
  const [left, right] = [listedValues(a), listedValues(b)];
  if (left && right) return ![...left.keys()].some((value) => right.has(value));
  const shared = typesOf(a).filter((type) => typesOf(b).includes(type));
  if (shared.length === 0) return true;
  if (shared.join() !== 'object' || depth > 1) return false;
  return [...requiredOf(a), ...requiredOf(b)].some((name) =>
    areDisjoint(shapes, shapes.of(propertySchemas(a, name)), shapes.of(propertySchemas(b, name)), depth + 1),
  );
}

function compareDiscriminators(step: SchemaStep): void {
  const [was, is] = [step.before, step.after].map((shape) => valuesOf(shape, 'discriminator')[0]);
  if (was === undefined) return;
  const nameOf = (discriminator: unknown): string | undefined =>
    textOf(discriminator) ?? textOf(mappingOf(discriminator).propertyName);
  if (nameOf(was) !== nameOf(is)) {
    return step.note('discriminator-changed', `is no longer told apart by ${code(nameOf(was))}`, ['discriminator']);
  }
  const mapping = mappingOf(mappingOf(is).mapping);
  for (const [value, target] of Object.entries(mappingOf(mappingOf(was).mapping))) {
    if (mapping[value] !== target)
      step.note('discriminator-changed', `no longer maps ${code(value)} to ${code(target)}`, ['discriminator']);
  }
}

/** `oneOf` rejects a value that fits two alternatives, so even a wider or an added one can break. */
export function compareExclusiveness(step: SchemaStep, sent: Variant[], accepted: Variant[]): void {
  compareDiscriminators(step);
  const { shapes } = step.judge;
  const [source, target] = step.sentAndAccepted(step.before, step.after);
  const listsIn = (variants: Variant[]): Set<unknown> =>
    new Set(variants.flatMap(({ shape }) => valuesOf(shape, 'oneOf')));
  if (!step.mode.exact && (accepted.length <= sent.length || valuesOf(target, 'discriminator').length > 0)) return;

  for (const list of listsIn(accepted)) {
    if (valuesOf(source, 'oneOf').some((other) => shapes.links.same(list, other))) continue;
    const branches = listOf(list).map((branch) => shapes.of([branch]));
    const overlaps = branches.some((a, index) => branches.slice(index + 1).some((b) => !areDisjoint(shapes, a, b)));
    if (overlaps)
      return step.note(
        'alternatives-overlap',
        'changed its `oneOf`, and a value that fits two alternatives is rejected',
        ['oneOf'],
      );
  }
}
