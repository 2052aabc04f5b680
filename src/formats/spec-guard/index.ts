// Spec Guard: `.spec-guard/specs/<name>.md` with its review and contracts, or `.spec-guard/packets/<id>.json`.
import { quoted } from '../../model/finding.js';
import { Draft, THIS_SPEC } from '../draft.js';
import { fileSpec, PROSE_PAGE } from '../folder-spec.js';
import { mergeReadings, type Format, type Reading } from '../format.js';
import { codeSpansIn } from '../markdown/inline.js';
import { Outline } from '../markdown/outline.js';
import { distinctNames, isMarkdown, nameOf, withoutExtension } from '../paths.js';
import type { Source } from '../source.js';
import { readPacket } from './packet.js';
import { itemsUnder, linksUnder, readSpec, SPEC_GUARD, type LinkingPage } from './spec.js';

const PLACE = /^(?:(.*)\/)?\.spec-guard\/(specs|reviews|contracts|packets)\/(.+)$/;
const QUOTED_LENGTH = 35;

function readReview(text: string, path: string) {
  const outline = new Outline(text);
  const draft = new Draft(SPEC_GUARD, path);
  const codePaths = ['Implementation Files', 'Test Files'].flatMap((name) => {
    const files = itemsUnder(outline, name).flatMap((item) =>
      item.text.startsWith('`') ? codeSpansIn(item.text).slice(0, 1) : [],
    );
    if (itemsUnder(outline, name).length === 0)
      draft.report(
        'review-files',
        outline.section(name)?.line ?? 1,
        `The review lists nothing under ${name}.`,
        'List the files.',
      );
    return files;
  });
  const open = outline.items.find((item) => item.box === ' ');
  if (open)
    draft.report('review-unticked', open.line, 'The review still has unticked boxes.', 'Tick each once it is true.');
  const links = linksUnder(outline, path, 'Linked Spec', 'Linked Contract');
  return { ...draft.reading, path, codePaths, links, words: outline.meaning(1, outline.raw.length).toLowerCase() };
}
type Review = ReturnType<typeof readReview>;

function withReview(
  spec: LinkingPage,
  review: Review | undefined,
  idOf: (path: string) => string | undefined,
): LinkingPage {
  const draft = new Draft(SPEC_GUARD, spec.path);
  for (const [file, links] of [
    [spec.path, spec.links],
    [review?.path ?? '', review?.links ?? []],
  ] as const) {
    for (const { path, line } of links) {
      const other = path === spec.path ? undefined : idOf(path);
      if (other)
        draft.link(path.includes('/contracts/') ? 'provides' : 'relates_to', THIS_SPEC, other, { path: file, line });
    }
  }
  for (const criterion of review ? spec.nodes : []) {
    if (review!.words.includes(criterion.title.slice(0, QUOTED_LENGTH).toLowerCase())) continue;
    draft.report(
      'review-alignment',
      criterion,
      `The review does not mention ${quoted(criterion.title)}.`,
      'Say in the review how it was validated.',
    );
  }
  const merged = mergeReadings([spec, draft.reading, ...(review ? [review] : [])]);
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
  ]);
}

export const specGuard: Format = {
  name: SPEC_GUARD,
  recordsApproval: true,
  checks: {
    'missing-section': 'warn',
    classification: 'warn',
    'ui-design': 'warn',
    'ui-library': 'warn',
    'no-plan': 'warn',
    'test-evidence': 'warn',
    'duplicate-id': 'warn',
    'unresolved-reference': 'warn',
    'open-question': 'info',
    'plain-criteria': 'info',
    draft: 'info',
    'no-contract': 'info',
    'review-alignment': 'info',
    'review-unticked': 'info',
    'review-files': 'info',
  },
  read,
};
