// A Gherkin scenario that is tagged `@id:scn~name~1` is an item. Comments below the tag say what it covers and needs.
import { once } from '../../model/collections.js';
import type { Draft } from '../shared/draft.js';
import { ID, itemId, wordsIn, type Coverage } from './ids.js';

const idTagPattern = once(() => new RegExp(String.raw`^\s*(?:@\S+\s+)*@id:${ID}(?!\S)`, 'u'));
const referencePattern = once(() => new RegExp(ID, 'gu'));
const BEFORE_THE_SCENARIO = /^\s*(?:[@#]|$)/;
const DIRECTIVE = /^\s*#\s*(Covers|Needs):(.*)/i;

export function addScenarioItems(draft: Draft, lines: string[]): Coverage[] {
  const coverage: Coverage[] = [];
  for (let index = 0; index < lines.length; index++) {
    const [, type, name = '', revision] = idTagPattern().exec(lines[index]!) ?? [];
    if (!type) continue;
    const [id, line] = [itemId(type, name), index + 1];
    const needs: string[] = [];
    for (; index < lines.length && BEFORE_THE_SCENARIO.test(lines[index]!); index++) {
      const [, directive = '', values = ''] = DIRECTIVE.exec(lines[index]!) ?? [];
      if (directive.toLowerCase() === 'needs') needs.push(...wordsIn(values));
      for (const [, targetType = '', targetName = '', covered] of values.matchAll(referencePattern())) {
        const target = itemId(targetType, targetName);
        coverage.push({ by: id, type, target, revision: Number(covered), path: draft.path, line: index + 1 });
      }
    }
    draft.add('requirement', id, {
      title: lines[index]?.replace(/^[^:]*:/, '').trim() || name,
      label: `${type}~${name}`,
      kind: type,
      line,
      revision: Number(revision),
      attributes: needs.length > 0 ? { needs } : undefined,
    });
  }
  return coverage;
}
