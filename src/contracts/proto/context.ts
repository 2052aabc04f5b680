import { plainChange, type FoundChange, type Location } from '../change.js';
import type { ProtoRule } from '../rules.js';
import type { ProtoSet } from './load.js';
import type { Element } from './model.js';

export class ProtoContext {
  readonly found: FoundChange[] = [];

  constructor(
    readonly before: ProtoSet,
    readonly after: ProtoSet,
  ) {}

  /** Every rule breaks at the strictest level. `levelsAt` relaxes them. */
  note(rule: ProtoRule, message: string, { path, line }: Location): void {
    this.found.push({ rule, level: 'breaking', message, path, line });
  }

  noteAdded(subject: string, at: Location): void {
    this.found.push(plainChange('proto-added', `${subject} was added.`, at));
  }
}

/** The line of an element's option, or without it the element's own. */
export const atOption = (element: Element, option: string): Location => ({
  path: element.path,
  line: element.options.get(option)?.line ?? element.line,
});
