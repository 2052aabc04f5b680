import { plainChange, type FoundChange, type Location } from '../change.js';
import { PROTO_LEVELS, PROTO_RULES, type ProtoLevel, type ProtoRule } from '../rules.js';
import type { ProtoSet } from './load.js';
import type { Element } from './model.js';

export class Context {
  readonly found: FoundChange[] = [];

  constructor(
    readonly before: ProtoSet,
    readonly after: ProtoSet,
    private readonly level: ProtoLevel,
  ) {}

  note(rule: ProtoRule, message: string, { path, line }: Location): void {
    const breaks = PROTO_LEVELS.indexOf(this.level) <= PROTO_LEVELS.indexOf(PROTO_RULES[rule]);
    this.found.push({ rule, level: breaks ? 'breaking' : 'safe', message, path, line });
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
