// The requirements of a main spec, and the deltas of a change.
import { groupBy } from '../../model/collections.js';
import { quoted } from '../../model/finding.js';
import type { Delta, Scenario } from '../../model/graph.js';
import { Draft } from '../shared/draft.js';
import { pageOf, type Page } from '../shared/folder-spec.js';
import { narrow } from '../../parsing/markdown/inline.js';
import { Outline, type Heading } from '../../parsing/markdown/outline.js';
import { spanAround, type Span } from '../../parsing/markdown/spans.js';

export const OPENSPEC = 'openspec';

/** A delta's `target` is here only the requirement's name. */
export interface SpecPage extends Page {
  deltas: Delta[];
  /** The names of each requirement's scenarios. */
  scenarios: [requirement: string, names: string[]][];
}

interface Block extends Span {
  name: string;
  text: string;
  statement: string;
  scenarios: Scenario[];
}

const REQUIREMENT_LABEL = /^\*{0,2}Requirement\*{0,2} ?: ?\*{0,2}/i;
export const DELTA_HEADING = /^(ADDED|MODIFIED|REMOVED|RENAMED) +Requirements?\b/i;
const BINDING_WORD = /(?<![A-Za-z])(?:SHALL|MUST)(?![A-Za-z])/;
const NAME_IN_BULLET = /^(?:\*{0,2}(FROM|TO)\*{0,2} ?:\*{0,2} ?)?`?(?:#{3} ?)?Requirement ?: ?/i;

const withoutLabel = (text: string, label: RegExp): string =>
  text.slice(label.exec(narrow(text))?.[0].length ?? 0).trim();
const isRequirement = (heading: Heading): boolean =>
  heading.level === 3 && REQUIREMENT_LABEL.test(narrow(heading.text));

function blockOf(outline: Outline, heading: Heading): Block {
  const { line } = heading;
  const endLine = outline.lastWritten(heading);
  const scenarios = outline.headingsIn(heading).filter((inner) => inner.level === 4 && outline.hasContent(inner));
  return {
    line,
    endLine,
    name: withoutLabel(heading.text, REQUIREMENT_LABEL).normalize(),
    text: outline.meaning(line + 1, endLine),
    statement: outline.visible.slice(line, outline.ownSpan(heading).endLine).join(' '),
    scenarios: scenarios.map((scenario) => ({
      name: withoutLabel(scenario.text, /^Scenario ?:/i),
      line: scenario.line,
      endLine: outline.lastWritten(scenario),
    })),
  };
}

const scenarioNames = ({ scenarios }: Block): string[] => scenarios.map(({ name }) => name);

function checkBlock(draft: Draft, { name, line, statement, scenarios }: Block): void {
  if (scenarios.length === 0) {
    draft.report(
      'no-scenario',
      line,
      `${quoted(name)} has no scenario.`,
      'Add a `#### Scenario:` heading with its WHEN and THEN.',
    );
  }
  if (BINDING_WORD.test(statement)) return;
  if (statement.trim() === '' || BINDING_WORD.test(name)) {
    const fix = 'State it with SHALL or MUST on the line below the heading, which is where OpenSpec reads it.';
    draft.report('no-statement', line, `${quoted(name)} is not stated below its heading.`, fix);
  } else {
    draft.report(
      'no-shall',
      line,
      `${quoted(name)} has no SHALL or MUST.`,
      'State the requirement with one of the two, below its heading.',
    );
  }
}

/** OpenSpec passes over a requirement that stands under another heading, so archiving loses or ignores it. */
function reportUnread(draft: Draft, outline: Outline, isRead: (line: number) => boolean, place: string): void {
  const [first, ...others] = outline.headings.filter((heading) => isRequirement(heading) && !isRead(heading.line));
  if (!first) return;
  const name = quoted(withoutLabel(first.text, REQUIREMENT_LABEL));
  const message = `OpenSpec does not read ${name}${others.length > 0 ? ` and ${others.length} more` : ''}, because of the heading above.`;
  draft.report('missing-section', first.line, message, `Move each requirement under ${place}.`);
}

export function readMainSpec(text: string, path: string): SpecPage {
  const outline = new Outline(text);
  const draft = new Draft(OPENSPEC, path);
  const sections = outline.headings.filter((heading) => heading.level === 2);
  const listed = sections.find((section) => /^requirements$/i.test(section.text));
  // Under `## Requirements` the label may be translated or left out.
  const isListed = (heading: Heading): boolean =>
    heading.level === 3 && !!listed && spanAround(sections, heading.line) === listed;
  const blocks = outline.headings
    .filter((heading) => isRequirement(heading) || isListed(heading))
    .map((heading) => blockOf(outline, heading));
  for (const block of blocks) {
    draft.part('requirement', block.name, {
      title: block.name,
      text: block.text,
      scenarios: block.scenarios,
      line: block.line,
      endLine: block.endLine,
    });
    checkBlock(draft, block);
  }

  const strays = sections.filter((section) => DELTA_HEADING.test(section.text));
  for (const { text: heading, line } of strays) {
    const message = `${quoted(heading)} belongs in a change. In a main spec, OpenSpec does not see the requirements below it.`;
    draft.report('stray-delta', line, message, 'Move them under `## Requirements`.');
  }
  const purpose = outline.section('Purpose');
  for (const [name, section] of strays.length > 0
    ? []
    : ([
        ['Purpose', purpose],
        ['Requirements', listed],
      ] as const)) {
    if (!section)
      draft.report(
        'missing-section',
        1,
        `This spec has no ${quoted(`## ${name}`)}.`,
        'Add the section: OpenSpec needs it by that name.',
      );
  }
  const isStray = (line: number): boolean => spanAround(strays, line) !== undefined;
  if (listed)
    reportUnread(
      draft,
      outline,
      (line) => spanAround([listed], line) !== undefined || isStray(line),
      '`## Requirements`',
    );
  if (purpose && /^TBD\b/.test(outline.meaning(purpose.line + 1, purpose.endLine))) {
    draft.report(
      'placeholder-purpose',
      purpose.line,
      'The purpose of this spec is still `TBD`.',
      'Say in a sentence what the capability is for.',
    );
  }
  return {
    ...pageOf(outline, draft),
    deltas: [],
    scenarios: blocks.map((block) => [block.name, scenarioNames(block)]),
  };
}

/** Removals and renames that are bullets or plain lines, each holding a heading. */
function namedInLines(outline: Outline, section: Heading): { side?: string; name: string; line: number }[] {
  return outline.visible.slice(section.line, section.endLine).flatMap((written, index) => {
    const text = written.trim().replace(/^[-*+] +/, '');
    const match = written.startsWith('#') ? null : NAME_IN_BULLET.exec(narrow(text));
    if (!match) return [];
    const rest = text.slice(match[0].length);
    const name = match[0].includes('`') && rest.includes('`') ? rest.slice(0, rest.lastIndexOf('`')) : rest;
    return [{ side: match[1]?.toUpperCase(), name: name.trim().normalize(), line: section.line + index + 1 }];
  });
}

/** A name that a rename gives up may be used again, so renames are left out. */
function reportRepeats(draft: Draft, deltas: Delta[]): void {
  const edits = deltas.filter(({ operation }) => operation !== 'renamed');
  for (const [first, second] of groupBy(edits, ({ target }) => target).values()) {
    if (!second) continue;
    const message = `${quoted(second.title)} is already marked ${first!.operation.toUpperCase()} in this file.`;
    draft.report('duplicate-id', second.line, message, 'Keep one delta for each requirement.');
  }
}

export function readDeltas(text: string, path: string): SpecPage {
  const outline = new Outline(text);
  const draft = new Draft(OPENSPEC, path);
  const deltas: Delta[] = [];
  const scenarios: SpecPage['scenarios'] = [];
  const read: Span[] = [];
  for (const section of outline.headings) {
    const operation = DELTA_HEADING.exec(section.text)?.[1]!.toLowerCase() as Delta['operation'] | undefined;
    if (!operation || section.level !== 2) continue;
    const add = (name: string, line: number, more?: Partial<Delta>): void => {
      deltas.push({ operation, target: name, title: name, text: '', path, line, ...more });
    };
    read.push(section);

    const blocks =
      operation === 'renamed'
        ? []
        : outline
            .headingsIn(section)
            .filter(isRequirement)
            .map((heading) => blockOf(outline, heading));
    for (const block of blocks) {
      add(block.name, block.line, { text: block.text, scenarios: block.scenarios });
      if (operation !== 'removed') checkBlock(draft, block);
      if (operation === 'modified') scenarios.push([block.name, scenarioNames(block)]);
    }
    const named = operation === 'removed' || operation === 'renamed' ? namedInLines(outline, section) : [];
    for (const [index, { side, name, line }] of named.entries()) {
      const next = named[index + 1];
      if (operation === 'removed') add(name, line);
      else if (side === 'FROM' && next?.side === 'TO') add(name, line, { renamedTo: next.name });
      else if (side === 'FROM' || (side === 'TO' && named[index - 1]?.side !== 'FROM')) {
        const message = `The ${side} line for ${quoted(name)} has no partner, so OpenSpec drops or mismatches the rename.`;
        draft.report('unpaired-rename', line, message, 'Write each FROM line with its TO line directly below it.');
      }
    }
  }
  reportUnread(
    draft,
    outline,
    (line) => spanAround(read, line) !== undefined,
    'a heading such as `## ADDED Requirements`',
  );
  reportRepeats(draft, deltas);
  return { ...pageOf(outline, draft, undefined, read), deltas, scenarios };
}
