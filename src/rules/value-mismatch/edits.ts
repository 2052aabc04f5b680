// Which numbers a pull request changes.
import type { CodeFacts } from '../../code/code-facts.js';
import { groupBy } from '../../model/collections.js';
import { wordsOfValue, type PlacedValue } from './affinity.js';

export interface ValueEdit {
  before?: PlacedValue;
  after: PlacedValue;
}

export const placedValues = (path: string, facts: CodeFacts | undefined): PlacedValue[] =>
  (facts?.values ?? []).map((value) => ({ ...value, path }));

const place = ({ path, scope, name, role }: PlacedValue): string => `${path} ${scope.join()} ${name} ${role}`;
const worth = ({ amount, unit }: PlacedValue): string => `${amount} ${unit}`;

/** Each value that is new or differs, with its earlier self where it has one. One that only moved is neither. */
export function editedValues(before: PlacedValue[], after: PlacedValue[]): ValueEdit[] {
  const [left, open] = [new Set(before), new Set(after)];
  const pairBy = (keyOf: (value: PlacedValue) => string): ValueEdit[] => {
    const earlier = groupBy(left, keyOf);
    return [...open].flatMap((value) => {
      const match = earlier.get(keyOf(value))?.shift();
      return match && left.delete(match) && open.delete(value) ? [{ before: match, after: value }] : [];
    });
  };
  pairBy((value) => `${place(value)} ${worth(value)} ${value.context?.join()}`);
  pairBy((value) => `${place(value)} ${worth(value)}`);
  const inPlace = pairBy(place);
  pairBy((value) => `${value.name} ${worth(value)}`);
  // A rename keeps the telling words, as from `LOAN_DAYS` to `loanWeeks`, or else the number.
  const renamed = pairBy(
    (value) => `${value.role} ${value.scope.join()} ${wordsOfValue(value).own.join() || place(value)}`,
  );
  pairBy((value) => `${value.path} ${value.role} ${worth(value)}`);
  const differs = (edit: ValueEdit): boolean => worth(edit.before!) !== worth(edit.after);
  return [...inPlace, ...renamed.filter(differs), ...[...open].map((value) => ({ after: value }))];
}
