// A hand-written `PRD.md`, `REQUIREMENTS.md` or `SPEC.md` that numbers its requirements.
import { withoutExtension } from '../model/paths.js';
import { narrow } from '../parsing/markdown/inline.js';
import { Outline } from '../parsing/markdown/outline.js';
import type { Parser } from '../parsing/parser.js';
import { mergeReadings, type Format, type Reading } from './format.js';
import { Draft } from './shared/draft.js';
import { fileSpec, pageOf, type Page } from './shared/folder-spec.js';
import { addListedRequirements, idWithPrefix } from './shared/listed-ids.js';
import { ownFiles } from './shared/own-files.js';
import { headerStatus } from './shared/status-line.js';
import type { Source } from './source.js';

const PLAIN = 'plain';
const PREFIXES = 'FR|NFR|REQ|US|UC|AC|BR|SR';
const MAY_HOLD_AN_ID = new RegExp(idWithPrefix(PREFIXES));
// Most files with these names are prose, in which a line or two may open with an id by chance.
const FEWEST_IDS = 3;
/** What such a tool's own reader passes over is an input or a copy. */
const IN_A_TOOLS_FOLDER = /(?:^|\/)(?:\.planning|\.taskmaster|\.spec-workflow|bmad|\.?backlog\/docs)\//i;

const document: Parser<Page | null> = {
  name: 'plain-document',
  parse(text, path) {
    if (!MAY_HOLD_AN_ID.test(narrow(text))) return null;
    const outline = new Outline(text);
    const draft = new Draft(PLAIN, path);
    addListedRequirements(draft, outline, PREFIXES);
    if (draft.nodes.length < FEWEST_IDS) return null;
    const { fields, lines } = headerStatus(outline);
    return pageOf(outline, draft, fields, lines);
  },
};

async function read(source: Source): Promise<Reading> {
  const named = ownFiles(source, source.named('prd.md', 'requirements.md', 'spec.md'));
  const pages = await source.parseIfOwn(
    named.filter((path) => source.folders.length > 0 || !IN_A_TOOLS_FOLDER.test(path)),
    document,
    { atMost: 'warn' },
  );
  return mergeReadings(
    [...pages].flatMap(([path, page]) => (page ? fileSpec(PLAIN, withoutExtension(path), page) : [])),
  );
}

export const plainDocuments: Format = { name: PLAIN, gatedOnRequest: true, takesLeftovers: true, read };
