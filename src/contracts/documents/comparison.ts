import type { ChangeLevel } from '../../model/contract.js';
import { code, type FoundChange, type Location } from '../change.js';
import { UnreadableContract } from '../errors.js';
import { referencedPath } from '../outline.js';
import { DIRECTED_RULES, PLAIN_RULES, type DirectedRule, type Direction, type PlainRule } from '../rules.js';
import { loadBoth, type ContractPair } from '../source.js';
import { linesAt } from '../text.js';
import { Links } from './links.js';
import { loadDocuments, type Documents, type LooseEnd } from './load.js';
import type { DocumentPosition } from './values.js';

/** A change whose line is not known yet. */
export interface Note {
  rule: string;
  level: ChangeLevel;
  message: string;
  place: DocumentPosition;
  /** Names the edit. The default is the place with the message. */
  cause?: string;
}

export const plainNote = (rule: PlainRule, message: string, place: DocumentPosition): Note => ({
  rule,
  level: PLAIN_RULES[rule],
  message,
  place,
});

export const directedNote = (
  direction: Direction,
  rule: DirectedRule,
  message: string,
  place: DocumentPosition,
): Note => ({
  rule: `${direction}-${rule}`,
  level: DIRECTED_RULES[rule][direction],
  message,
  place,
});

function locateAll({ files }: Documents, places: DocumentPosition[]): Location[] {
  const wanted = new Set(places.map(({ node }) => node));
  const located = new Map<DocumentPosition, Location>();
  for (const { path, text, locate } of files) {
    if (wanted.size === 0) break;
    const found = locate(wanted);
    const here = places.filter(({ node }) => found.has(node));
    const offsets = here.map(({ node, key }) => {
      const { start, keys } = found.get(node)!;
      return (key === undefined ? start : keys.get(key)) ?? start;
    });
    const lines = linesAt(text, offsets);
    here.forEach((place, index) => located.set(place, { path, line: lines.get(offsets[index]!)! }));
    for (const node of found.keys()) wanted.delete(node);
  }
  return places.map((place) => located.get(place) ?? { path: files[0]!.path, line: 1 });
}

/** Two versions of a JSON or YAML contract, and the changes noted between them. */
export class Comparison {
  readonly links: Links;
  private readonly noted = new Map<string, { note: Note; cause: string; operations: Set<string> }>();

  private constructor(
    readonly before: Documents,
    readonly after: Documents,
  ) {
    this.links = new Links(before.links, after.links);
  }

  /** `faultOf` says why a document is not of the kind that is expected. */
  static async open(pair: ContractPair, faultOf: (root: unknown) => string | undefined): Promise<Comparison> {
    const [before, after] = await loadBoth(pair.before, pair.after, async ({ snapshot, paths }) => {
      const documents = await loadDocuments(snapshot, paths[0]!);
      const fault = faultOf(documents.root);
      if (fault) throw new UnreadableContract(fault, paths[0]!);
      return documents;
    });
    const comparison = new Comparison(before, after);
    comparison.noteLooseEnds();
    return comparison;
  }

  private noteLooseEnds(): void {
    // A file that moves spells the same end differently.
    const spellings = ({ reference: { text }, path }: LooseEnd): string[] => {
      const file = referencedPath(text, path);
      return file === undefined ? [text] : [text, `/${file}#${text.split('#')[1] ?? ''}`];
    };
    const alreadyLoose = new Set(this.before.looseEnds.flatMap(spellings));
    for (const end of this.after.looseEnds) {
      const { reference, path, isOutside } = end;
      const place = { node: reference.holder, key: reference.keyword };
      const subject = `The reference ${code(reference.text)}`;
      if (!isOutside && !spellings(end).some((each) => alreadyLoose.has(each))) {
        throw new UnreadableContract(`${subject} leads nowhere.`, path, locateAll(this.after, [place])[0]!.line, 'new');
      }
      const message = `${subject} leads ${isOutside ? 'out of the repository' : 'nowhere'}, so it was not checked.`;
      this.add({ ...plainNote('not-checked', message, place), cause: message });
    }
  }

  add(note: Note, operation?: string): void {
    const cause = note.cause ?? `${this.links.idOf(note.place.node)} ${note.message}`;
    const key = `${note.rule} ${cause}`;
    const entry = this.noted.get(key) ?? { note, cause, operations: new Set<string>() };
    this.noted.set(key, entry);
    if (operation) entry.operations.add(operation);
  }

  changes(): FoundChange[] {
    const entries = [...this.noted.values()];
    const locations = locateAll(
      this.after,
      entries.map(({ note }) => note.place),
    );
    return entries.map(({ note: { rule, level, message }, cause, operations }, index) => ({
      rule,
      level,
      message,
      ...locations[index]!,
      cause,
      operations: [...operations],
    }));
  }
}
