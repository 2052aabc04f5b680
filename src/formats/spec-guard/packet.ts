// The later, JSON generation of Spec Guard: a work packet that embeds its specs.
import * as z from 'zod';
import type { Status } from '../../model/graph.js';
import { dataSections, dataText, looseList, looseText, readJson } from '../data.js';
import { Draft, THIS_SPEC } from '../draft.js';
import { fileSpec } from '../folder-spec.js';
import { mergeReadings, type Reading } from '../format.js';
import { firstSentence } from '../markdown/inline.js';
import { isRecord, scalar, validated } from '../yaml.js';
import { SPEC_GUARD } from './spec.js';

export async function readPacket(text: string, path: string): Promise<Reading> {
  if (!text.includes('"work_packet"')) return mergeReadings([]);
  const spec = z.looseObject({
    id: scalar,
    title: looseText,
    acceptance_criteria: looseList(z.unknown()),
    dependencies: z.object({ spec_dependencies: looseList(z.object({ spec_id: scalar })) }).optional(),
  });
  const yaml = await readJson(text);
  const packet = validated(
    yaml,
    z.object({ id: scalar, specs: z.array(spec), lifecycle: z.record(z.string(), z.unknown()).default({}) }),
  );
  const status: Status = packet.lifecycle.completion ? 'implemented' : packet.lifecycle.approval ? 'approved' : 'draft';

  return mergeReadings(
    packet.specs.map(({ id, title, acceptance_criteria: criteria, dependencies, ...rest }, index) => {
      const draft = new Draft(SPEC_GUARD, path);
      const lineOf = (...keys: PropertyKey[]): number => yaml.lineOf(['specs', index, ...keys]);
      for (const [position, criterion] of criteria.entries()) {
        const { id: written, ...content } = isRecord(criterion) ? criterion : { id: undefined, text: criterion };
        const words = dataText(Object.keys(content).length === 1 ? Object.values(content)[0] : content);
        const label = typeof written === 'string' ? written : `AC-${position + 1}`;
        draft.part('requirement', label, {
          title: firstSentence(words),
          text: words,
          kind: 'criterion',
          positional: label !== written,
          line: lineOf('acceptance_criteria', position),
        });
      }
      for (const other of dependencies?.spec_dependencies ?? []) {
        draft.link('depends_on', THIS_SPEC, `${SPEC_GUARD}:${packet.id}/${other.spec_id}`, lineOf('dependencies'));
      }
      const page = {
        ...draft.reading,
        path,
        title,
        line: lineOf(),
        sections: dataSections(yaml, { ...rest, workflow_state: undefined }, ['specs', index]),
      };
      return fileSpec(SPEC_GUARD, `${packet.id}/${id}`, page, { status, aliases: [packet.id] });
    }),
  );
}
