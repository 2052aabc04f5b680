// Spec Guard: `.spec-guard/specs/<name>.md` with its review and contracts, or `.spec-guard/packets/<id>.json`.
import { Draft, THIS_SPEC } from '../shared/draft.js';
import { fileSpec, PROSE_PAGE } from '../shared/folder-spec.js';
import { mergeReadings, type Format, type Reading } from '../format.js';
import { distinctNames, isMarkdown, nameOf, withoutExtension } from '../../model/paths.js';
import type { Source } from '../source.js';
import { frozenContracts, readPacket } from './packet.js';
import { checkReview, readReview, type Review } from './review.js';
import { SPEC_GUARD } from './sections.js';
import { readSpec, type SpecPage } from './spec.js';

const PLACE = /^(?:(.*)\/)?\.spec-guard\/(specs|reviews|contracts|packets)\/(.+)$/;

function withReview(spec: SpecPage, review: Review | undefined, idOf: (path: string) => string | undefined): SpecPage {
  const draft = new Draft(SPEC_GUARD, spec.path);
  for (const file of review ? [spec, review] : [spec]) {
    for (const { path, line } of file.links) {
      const other = path === spec.path ? undefined : idOf(path);
      const type = path.includes('/contracts/') ? 'provides' : 'relates_to';
      if (other) draft.link(type, THIS_SPEC, other, { path: file.path, line });
    }
  }
  const merged = mergeReadings([spec, draft.reading, checkReview(review, spec)]);
  return { ...spec, ...merged, spec: { ...spec.spec, codePaths: review?.codePaths } };
}

async function read(source: Source): Promise<Reading> {
  const files = ['.md', '.json']
    .flatMap((extension) => source.matching(extension, /\.spec-guard\//))
    .filter((path) => PLACE.test(path) && !/\/readme\.md$/i.test(path));
  const filesIn = (folder: string): string[] =>
    files.filter((path) => PLACE.exec(path)![2] === folder && isMarkdown(path) === (folder !== 'packets'));
  const [specs, reviews, contracts, packets] = await Promise.all([
    source.parse(filesIn('specs'), { name: 'spec-guard-spec', parse: readSpec }),
    source.parse(filesIn('reviews'), { name: 'spec-guard-review', parse: readReview }),
    source.parse(filesIn('contracts'), PROSE_PAGE),
    source.parse(filesIn('packets'), { name: 'spec-guard-packet', parse: readPacket }),
  ]);
  const names = distinctNames([...specs.keys(), ...contracts.keys()], (path) => ({
    scope: PLACE.exec(path)![1] ?? '',
    name: (contracts.has(path) ? 'contracts/' : '') + withoutExtension(nameOf(path)),
  }));
  const idOf = (path: string): string | undefined => names.get(path) && `${SPEC_GUARD}:${names.get(path)}`;
  const byLinkedSpec = new Map([...reviews.values()].map((review) => [review.links[0]?.path, review]));

  return mergeReadings([
    ...[...specs].map(([path, spec]) => {
      const review = reviews.get(path.replace('.spec-guard/specs/', '.spec-guard/reviews/')) ?? byLinkedSpec.get(path);
      return fileSpec(SPEC_GUARD, names.get(path)!, withReview(spec, review, idOf), { files: review && [review.path] });
    }),
    ...[...contracts].map(([path, page]) => fileSpec(SPEC_GUARD, names.get(path)!, page, { type: 'interface' })),
    ...packets.values(),
    frozenContracts(files),
  ]);
}

export const specGuard: Format = {
  name: SPEC_GUARD,
  folders: ['.spec-guard/'],
  recordsApproval: true,
  checks: {
    'missing-section': { level: 'warn', firesWhen: 'A required section is missing or empty.' },
    classification: { level: 'warn', firesWhen: 'A spec does not have exactly one classification ticked.' },
    'ui-design': { level: 'warn', firesWhen: 'UI work cites no mockup or design direction.' },
    'ui-library': { level: 'warn', firesWhen: 'UI work names no component library.' },
    'no-plan': { level: 'warn', firesWhen: 'Planning is required, and Confirmed Plan is empty.' },
    'test-evidence': { level: 'warn', firesWhen: 'A bugfix has no ticked box under Test Evidence.' },
    'duplicate-id': 'warn',
    'unresolved-reference': 'warn',
    'open-question': { level: 'info', firesWhen: 'An open question is not marked as resolved.' },
    'plain-criteria': { level: 'info', firesWhen: 'The acceptance criteria are not checkboxes.' },
    draft: { level: 'info', firesWhen: 'A spec is still a draft.' },
    'no-contract': { level: 'info', firesWhen: 'Work on a reusable or REST API cites no contract.' },
    'review-alignment': { level: 'info', firesWhen: 'The review does not mention an acceptance criterion.' },
    'review-unticked': { level: 'info', firesWhen: 'The review has unticked boxes.' },
    'review-files': { level: 'info', firesWhen: 'The review of work that delivers code has an empty list of files.' },
  },
  read,
};
