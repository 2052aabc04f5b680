// The terms of requirements. Taking all their texts apart would cost more than the rest of a review, so it is cached.
import { groupBy, once } from '../../model/collections.js';
import type { ParseCache } from '../../parsing/parse-cache.js';
import type { Target } from './targets.js';
import { Vocabulary } from './terms.js';

/** Some texts as positions in their own list of forms, which means the same beside any other texts. */
interface SplitTexts {
  forms: string[];
  texts: number[][];
}

const LONGEST_TEXT = 40_000;
/** One group would be read again for every edit. With many, each would repeat the same common words. */
const GROUPS = 16;
const UNKNOWN = -1;

/** `openspec:cli-archive` is about archiving, and not about OpenSpec. */
export const nameOfSpec = (id: string): string => id.slice(id.indexOf(':') + 1);

const textOf = ({ title, text, spec }: Target): string =>
  `${title} ${nameOfSpec(spec)} ${title} ${text.slice(0, LONGEST_TEXT)}`;

/** A file stays in its group, whichever others come and go. */
function groupOf(path: string): number {
  let sum = 0;
  for (let at = 0; at < path.length; at++) sum += path.charCodeAt(at);
  return sum % GROUPS;
}

/** Numbers forms, which are a term and one spelling of it, with a space between. */
class Forms extends Vocabulary {
  override idOf(term: string, spelling = term): number {
    return super.idOf(`${term} ${spelling}`);
  }

  splitTexts(texts: string[]): SplitTexts {
    const split = texts.map((text) => this.termsOf(text));
    const forms: string[] = [];
    const positions = new Int32Array(this.keys.length).fill(UNKNOWN);
    for (const ids of split) {
      for (let at = 0; at < ids.length; at++) {
        const id = ids[at]!;
        if (positions[id] === UNKNOWN) positions[id] = forms.push(this.keys[id]!) - 1;
        ids[at] = positions[id]!;
      }
    }
    return { forms, texts: split };
  }
}

export class TargetTerms {
  readonly vocabulary = new Vocabulary();
  private readonly forms = new Forms();
  private readonly termOfForm = new Map<string, number>();
  private readonly known = new Map<Target, () => number[]>();

  constructor(private readonly cache?: ParseCache) {}

  /** Reads these targets through the cache. The next review should expect much the same under this `name`. */
  expect(name: string, targets: Target[]): this {
    const { cache } = this;
    if (!cache) return this;
    const byPath = groupBy(targets, ({ path }) => path);
    for (const [group, paths] of groupBy(byPath.keys(), groupOf)) {
      const members = paths.flatMap((path) => byPath.get(path)!);
      const read = once(() => {
        const texts = members.map(textOf);
        const whole = texts.map((text) => `${text.length} ${text}`).join('');
        const split = cache.madeOf(name, String(group), whole, () => this.forms.splitTexts(texts));
        return { ...split, terms: new Int32Array(split.forms.length).fill(UNKNOWN) };
      });
      members.forEach((target, at) => {
        if (!this.known.has(target))
          this.known.set(
            target,
            once(() => this.inVocabulary(read(), at)),
          );
      });
    }
    return this;
  }

  /** In their order. Its title stands twice. */
  of(target: Target): number[] {
    if (!this.known.has(target))
      this.known.set(
        target,
        once(() => this.vocabulary.termsOf(textOf(target))),
      );
    return this.known.get(target)!();
  }

  /** Each form is numbered when it is first met, just as if the text itself were read. */
  private inVocabulary({ forms, texts, terms }: SplitTexts & { terms: Int32Array }, text: number): number[] {
    const result = texts[text]!.slice();
    for (let at = 0; at < result.length; at++) {
      const position = result[at]!;
      if (terms[position] === UNKNOWN) terms[position] = this.termOf(forms[position]!);
      result[at] = terms[position]!;
    }
    return result;
  }

  private termOf(form: string): number {
    let term = this.termOfForm.get(form);
    if (term === undefined) {
      const space = form.indexOf(' ');
      this.termOfForm.set(form, (term = this.vocabulary.idOf(form.slice(0, space), form.slice(space + 1))));
    }
    return term;
  }
}
