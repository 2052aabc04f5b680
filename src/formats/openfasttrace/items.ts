// Specification items in Markdown.
import { once } from '../../model/collections.js';
import { Draft, THIS_SPEC } from '../shared/draft.js';
import { pageOf, type Page } from '../shared/folder-spec.js';
import { fieldNamed, fieldsIn, fieldsNamed, valueWithList } from '../../parsing/markdown/fields.js';
import { Outline } from '../../parsing/markdown/outline.js';
import { linesOf, type Span } from '../../parsing/markdown/spans.js';
import { statusFields } from '../shared/status.js';
import { ID, itemId, OPENFASTTRACE, withoutSwitchedOff, wordsIn, type Coverage } from './ids.js';

export interface ItemPage extends Page {
  coverage: Coverage[];
}

const definitionPattern = once(() => new RegExp(String.raw`^ {0,3}\x60?${ID}\x60?\s*$`, 'u'));
const referencePattern = once(() => new RegExp(String.raw`(?<![A-Za-z])${ID}`, 'gu'));
const forwardPattern = once(
  () => new RegExp(String.raw`(?<![A-Za-z])([A-Za-z]{1,20}) ?--> ?([A-Za-z, ]{1,80}): ?\x60?${ID}`, 'u'),
);

/** An item takes the heading above it as its title, and runs to the next heading or item. */
function itemSpans(outline: Outline): (Span & { idLine: number; match: RegExpExecArray; title?: string })[] {
  const found = outline.visible.flatMap((text, index) => {
    const match = text.includes('~') ? definitionPattern().exec(text) : null;
    return match ? [{ match, idLine: index + 1 }] : [];
  });
  return found.map(({ match, idLine }, index) => {
    const heading = outline.headingAbove(idLine);
    const isTitled = heading && heading !== outline.title && heading.line > (found[index - 1]?.idLine ?? 0);
    const sectionEnd = heading
      ? outline.ownSpan(heading).endLine
      : (outline.headings[0]?.line ?? outline.raw.length + 1) - 1;
    const endLine = outline.lastWritten({
      line: idLine,
      endLine: Math.min(sectionEnd, (found[index + 1]?.idLine ?? Infinity) - 1),
    });
    return {
      match,
      idLine,
      endLine,
      line: isTitled ? heading.line : idLine,
      title: isTitled ? heading.text : undefined,
    };
  });
}

export function readItems(text: string, path: string): ItemPage {
  // Unlike other formats, this one defines real items inside HTML comments.
  const outline = new Outline(withoutSwitchedOff(text).replace(/<!--|(?<![A-Za-z] ?(?=--> ?[A-Za-z]))-->/g, ''));
  const draft = new Draft(OPENFASTTRACE, path);
  const coverage: Coverage[] = [];
  for (const { match, idLine, title, line, endLine } of itemSpans(outline)) {
    const [, type = '', name = '', revision] = match;
    const fields = fieldsIn(outline, { line: idLine + 1, endLine });
    const listed = (label: string): string =>
      fieldsNamed(fields, label)
        .map((field) => valueWithList(outline, field))
        .join(' ');
    const status = fieldNamed(fields, 'Status');
    const skipped = linesOf([
      { line: idLine, endLine: idLine },
      ...(status ? [{ line: status.line, endLine: status.line }] : []),
    ]);
    const needs = wordsIn(listed('Needs'));
    const node = draft.add('requirement', itemId(type, name), {
      title: title ?? name,
      label: `${type}~${name}`,
      kind: type,
      parent: THIS_SPEC,
      line,
      endLine,
      revision: Number(revision),
      text: outline.meaning(title === undefined ? line : line + 1, endLine, (each) => skipped.has(each)),
      attributes: needs.length > 0 ? { needs } : undefined,
      ...statusFields(status?.value.split(' ')[0]),
    });
    for (const [, targetType = '', targetName = '', covered] of listed('Covers').matchAll(referencePattern())) {
      const place = { path, line: fieldNamed(fields, 'Covers')!.line };
      coverage.push({ by: node.id, type, target: itemId(targetType, targetName), revision: Number(covered), ...place });
    }
    for (const [, targetType = '', targetName = ''] of listed('Depends').matchAll(referencePattern())) {
      draft.link('relates_to', node.id, itemId(targetType, targetName), node.line);
    }
  }
  for (const [index, written] of outline.visible.entries()) {
    const [, type, others = '', targetType = '', targetName = '', revision] =
      (written.includes('-->') && forwardPattern().exec(written)) || [];
    if (type)
      coverage.push({
        type,
        handsOnTo: wordsIn(others),
        target: itemId(targetType, targetName),
        revision: Number(revision),
        path,
        line: index + 1,
      });
  }
  return { ...pageOf(outline, draft), coverage };
}
