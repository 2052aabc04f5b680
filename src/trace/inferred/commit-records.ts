// The commits that changed code and requirements together.
import { editedLines } from '../../change/edited-lines.js';
import { decode } from '../../git/decode.js';
import type { LandedFile, Landing } from '../../git/landings.js';
import type { Repository } from '../../git/repository.js';
import type { Intent } from '../../graph/intent.js';
import { unique } from '../../model/collections.js';
import { nothingIfLacking } from '../../model/errors.js';
import type { Node } from '../../model/graph.js';
import { isLinkable, type LinkRecord, type TargetPositions } from './records.js';

/** A commit with more is a sweep, and says little about any one file. */
const MOST_FILES = 100;
const MOST_SPECS = 8;
/** Old versions of specs are read for this many edits. Past that, an edit counts for all the requirements of its spec. */
const MOST_EDITS_READ = { ofSomeFiles: 12, ofTree: 300 };

interface SpecEdit {
  file: LandedFile;
  requirements: Node[];
}

interface Draft extends LinkRecord {
  edits: SpecEdit[];
}

function draftOf(intent: Intent, positions: TargetPositions, { id, files }: Landing): Draft[] {
  const { graph } = intent;
  const paths = files.map(({ path }) => path).filter((path) => isLinkable(intent, path));
  const specs = unique(files.flatMap(({ path }) => graph.inFile(path))).filter(({ type }) => type === 'spec');
  if (paths.length === 0 || paths.length > MOST_FILES || specs.length === 0 || specs.length > MOST_SPECS) return [];
  const record: LinkRecord = { kind: 'commit', name: id, paths, targets: [] };

  const proposals = specs.filter(({ edited, deltas }) => edited ?? deltas);
  const ofSpecs = (some: Node[]): number[] => unique(some.flatMap((spec) => positions.ofSpec(spec)));
  if (proposals.length > 0) return [{ ...record, targets: ofSpecs(proposals), edits: [] }];
  const edits = files
    .map((file) => ({ file, requirements: graph.inFile(file.path).filter(({ type }) => type === 'requirement') }))
    .filter(({ requirements }) => requirements.length > 0);
  const areAllEdits = edits.every(({ file }) => file.before);
  return [{ ...record, targets: ofSpecs(specs), edits: areAllEdits ? edits : [] }];
}

/** The requirement that each line of a file belongs to. A line that several have says nothing. */
function ownersOfLines(lines: string[], requirements: Node[]): Map<string, string | undefined> {
  const owners = new Map<string, string | undefined>();
  for (const { id, line, endLine = line } of requirements) {
    for (const text of lines.slice(line - 1, endLine).map((each) => each.trim()))
      owners.set(text, owners.has(text) && owners.get(text) !== id ? undefined : id);
  }
  return owners;
}

/** An edited line belongs to the requirement that still has it, or the nearest line above it. */
function editedRequirements(before: string[], after: string[], owners: Map<string, string | undefined>): string[] {
  const { added, removed } = editedLines(before, after);
  let owner: string | undefined;
  const ownerOfLine = after.map((line) => {
    const text = line.trim();
    if (/^#{1,3} /.test(text)) owner = undefined;
    if (text) owner = owners.get(text) ?? owner;
    return owner;
  });
  const lines = [...added.map(({ line }) => line), ...removed.map(({ lineNow }) => Math.max(1, lineNow - 1))];
  return lines.flatMap((line) => ownerOfLine[line - 1] ?? []);
}

/** Narrows each record from whole specs to the requirements that its commit edited. */
async function narrow(
  drafts: Draft[],
  intent: Intent,
  positions: TargetPositions,
  repository: Repository,
): Promise<void> {
  const edits = drafts.flatMap((draft) => draft.edits);
  const ids = unique(edits.flatMap(({ file }) => [file.before, file.after]));
  const [old, present] = await Promise.all([
    repository.versions(new Map(ids.map((id) => [id, id]))).read(ids),
    intent.snapshot.read(unique(edits.map(({ file }) => file.path))),
  ]);
  const linesOf = (bytes: unknown): string[] => (Buffer.isBuffer(bytes) ? decode(bytes).split('\n') : []);
  const owners = new Map<string, Map<string, string | undefined>>();
  for (const draft of drafts) {
    const edited = draft.edits.flatMap(({ file: { path, before, after }, requirements }) => {
      if (!owners.has(path)) owners.set(path, ownersOfLines(linesOf(present.get(path)), requirements));
      return editedRequirements(linesOf(old.get(before)), linesOf(old.get(after)), owners.get(path)!);
    });
    if (edited.length > 0) draft.targets = positions.of(edited);
  }
}

/** With `wanted`, only the records of those files. */
export async function commitRecords(
  intent: Intent,
  positions: TargetPositions,
  { repository, landings }: { repository: Repository; landings: Landing[] },
  wanted?: Set<string>,
): Promise<LinkRecord[]> {
  const drafts = landings
    .filter(({ files }) => !wanted || files.some(({ path }) => wanted.has(path)))
    .flatMap((landing) => draftOf(intent, positions, landing));
  let left = MOST_EDITS_READ[wanted ? 'ofSomeFiles' : 'ofTree'];
  const narrowed = drafts.filter(({ edits }) => edits.length > 0 && (left -= edits.length) >= 0);
  // A clone that lacks the old versions still knows which specs changed.
  if (narrowed.length > 0) await narrow(narrowed, intent, positions, repository).catch(nothingIfLacking);
  return drafts.filter(({ targets }) => targets.length > 0);
}
