// Prose and code as the same terms: the stems of words, and names in a spelling that ignores their style.

/** A run of letters and digits, with the marks that join a name's parts. */
const CHUNK = /[\w\u00c0-\u1fff\uac00-\ud7af./:-]{2,}|[\u3040-\u30ff\u3400-\u9fff]{2,}/g;
const WORD = /\p{Lu}+(?!\p{Ll})\d*|\p{Lu}?[\p{Ll}\p{Lo}\p{M}]+\d*|\d+/gu;
const ASCII_WORD = /[A-Z]+(?![a-z])\d*|[A-Z]?[a-z]+\d*|\d+/g;
/** Chinese, Japanese and Thai have no spaces, and Korean joins its particles to its words. */
const UNSPACED = /^[\u0e00-\u0eff\u3040-\u30ff\u3400-\u9fff\uac00-\ud7af]/;
const LONGEST_CHUNK = 120;
const LONGEST_STEM = 7;

const FILLER = new Set(
  `a an the of to for in on at by is are be been was it its or and if not no with from as that this these when then given
  than must shall should can may will has have does do system scenario requirement so but into each any all which where
  const let var func function def fn pub return import export class public private protected static void final self
  new else await async true false null nil none undefined string str int bool boolean err expect assert
  el la los las de del en que un una por con para se es al le les des du et il di che der die das und os um da em com`.split(
    /\s+/,
  ),
);

/** Crude, and the same for every language: it only has to give the forms of one word one spelling. */
function stemOf(word: string): string {
  const plain = /^\w+$/.test(word) ? word : word.normalize('NFD').replace(/[\u0300-\u036f]/g, '');
  return plain
    .replace(/(?<=..)ie[sd]$/, 'y')
    .replace(/(?<=..[^su])s$/, '')
    .replace(/(?<=.{4})(?:ation|ion|ment|al|er|ly)$|(?<=.{3})(?:ing|ed)$/, '')
    .replace(/(?<=.{3})[ey]$/, '')
    .replace(/([^aeiou\d])\1$/, '$1')
    .slice(0, LONGEST_STEM);
}

function pairsOf(run: string): string[] {
  return Array.from({ length: run.length - 1 }, (_, at) => run.slice(at, at + 2));
}

/** Numbers the terms of some texts. Texts repeat their chunks, so each is taken apart once. */
export class Vocabulary {
  /** Each term in the form that means the same in any vocabulary. */
  readonly keys: string[] = [];
  /** How each term was first written. */
  readonly spellings: string[] = [];
  /** The term is a name of several words, such as `--as-sheet` or `maxRetries`. */
  readonly isName: boolean[] = [];
  private readonly ids = new Map<string, number>();
  private readonly idsOfWord = new Map<string, number[]>();
  private readonly idsOfChunk = new Map<string, number[]>();

  /** The terms of a text, in their order and with their repeats. */
  termsOf(text: string): number[] {
    const terms: number[] = [];
    text.match(CHUNK)?.forEach((chunk) => {
      let ids = this.idsOfChunk.get(chunk);
      if (!ids) this.idsOfChunk.set(chunk, (ids = this.split(chunk)));
      for (let at = 0; at < ids.length; at++) terms.push(ids[at]!);
    });
    return terms;
  }

  private split(chunk: string): number[] {
    if (UNSPACED.test(chunk)) return pairsOf(chunk).map((pair) => this.idOf(pair));
    if (chunk.length > LONGEST_CHUNK) return [];
    if (/^[A-Z]?[a-z]+\.?$/.test(chunk)) return this.word(chunk.replace('.', ''));
    const ids: number[] = [];
    for (const part of chunk.split(/[./:]/)) {
      const words = part.match(/^[\w-]*$/.test(part) ? ASCII_WORD : WORD) ?? [];
      for (const word of words) ids.push(...this.word(word));
      if (words.length > 1) ids.push(this.idOf(`_${words.join('').toLowerCase()}`, part));
    }
    return ids;
  }

  private word(written: string): number[] {
    let ids = this.idsOfWord.get(written);
    if (!ids) {
      const word = written.toLowerCase();
      ids = word.length < 2 || FILLER.has(word) ? [] : [this.idOf(stemOf(word), word)];
      this.idsOfWord.set(written, ids);
    }
    return ids;
  }

  idOf(term: string, spelling = term): number {
    let id = this.ids.get(term);
    if (id === undefined) {
      this.ids.set(term, (id = this.spellings.push(spelling) - 1));
      this.keys.push(term);
      this.isName.push(term.startsWith('_'));
    }
    return id;
  }
}
