import type { ChangeLevel } from '../../model/contract.js';
import { code, type FoundChange, type Location } from '../change.js';
import { UnreadableContract } from '../errors.js';
import { DIRECTED_RULES, PLAIN_RULES, type DirectedRule, type Direction, type PlainRule } from '../rules.js';
import { lineFinder, loadBoth, type ContractPair } from '../source.js';
import { Links } from './links.js';
import { loadDocuments, type Documents } from './load.js';
import type { Place } from './values.js';

/** A change whose line is not known yet. */
export interface Note {
  rule: string;
  level: ChangeLevel;
  message: string;
  place: Place;
  /** Names the edit. The default is the place with the message. */
  cause?: string;
}

export const plainNote = (rule: PlainRule, message: string, place: Place): Note => ({
  rule,
  level: PLAIN_RULES[rule],
  message,
  place,
});

export const directedNote = (direction: Direction, rule: DirectedRule, message: string, place: Place): Note => ({
  rule: `${direction}-${rule}`,
  level: DIRECTED_RULES[rule][direction],
  message,
  place,
});

function locateAll({ files }: Documents, places: Place[]): Location[] {
  const wanted = new Set(places.map(({ node }) => node));
  const finders = new Map<object, (key?: string) => Location>();
  for (const file of files) {
    if (finders.size === wanted.size) break;
    const lineAt = lineFinder(file.text);
    for (const [node, { start, keys }] of file.locate(wanted)) {
      finders.set(node, (key) => ({
        path: file.path,
        line: lineAt((key === undefined ? start : keys.get(key)) ?? start),
      }));
    }
  }
  return places.map(({ node, key }) => finders.get(node)?.(key) ?? { path: files[0]!.path, line: 1 });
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
    const alreadyLoose = new Set(this.before.looseEnds.map(({ reference }) => reference.text));
    for (const { reference, path, isOutside } of this.after.looseEnds) {
      const place = { node: reference.holder, key: reference.keyword };
      const subject = `The reference ${code(reference.text)}`;
      if (!isOutside && !alreadyLoose.has(reference.text)) {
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
