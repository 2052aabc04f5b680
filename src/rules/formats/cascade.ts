import * as z from 'zod';
import { AD_SDLC } from '../../formats/ad-sdlc/document.js';
import { looseList, looseTexts } from '../../formats/data.js';
import { readYaml, validated } from '../../formats/yaml.js';
import { quoted, quotedList } from '../../model/finding.js';
import type { Rule } from '../rule.js';

const SYNC_POINTS = 'doc-sync-points.yaml';

function readCascades(text: string) {
  const schema = z.object({ cascade_rules: looseList(z.object({ trigger: z.string(), review_required: looseTexts })) });
  return validated(readYaml(text), schema).cascade_rules;
}

/** The team's own list of which documents should change together. */
export const cascade: Rule = {
  name: `${AD_SDLC}/cascade`,
  level: 'info',
  group: 'graph',
  async onChange({ policy, diff }) {
    const documents = diff.changed
      .map(({ after }) => after)
      .filter((node) => node.format === AD_SDLC && node.type === 'spec');
    if (documents.length === 0) return [];
    const { values } = await policy.cache.parse(policy.snapshot, [SYNC_POINTS], {
      name: 'ad-sdlc-cascade',
      parse: readCascades,
    });
    const changed = new Map(documents.map((node) => [node.label, node]));
    return (values.get(SYNC_POINTS) ?? []).flatMap(({ trigger, review_required: required }) => {
      const node = changed.get(trigger);
      const untouched = required.filter((label) => !changed.has(label));
      if (!node || untouched.length === 0) return [];
      const message = `${quoted(trigger)} changed, and ${quotedList(untouched)} did not.`;
      return [
        {
          message,
          fix: `${quoted(SYNC_POINTS)} asks for a review of them.`,
          path: node.path,
          line: node.line,
          node: node.id,
        },
      ];
    });
  },
};
