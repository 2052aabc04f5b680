// The later, JSON generation of Spec Guard: a work packet that embeds its specs.
import * as z from 'zod';
import { groupBy } from '../../model/collections.js';
import type { Status } from '../../model/graph.js';
import { dataSections, dataText, looseList, looseText, readJson } from '../../parsing/data.js';
import { Draft, THIS_SPEC } from '../shared/draft.js';
import { fileSpec } from '../shared/folder-spec.js';
import { mergeReadings, type Reading } from '../format.js';
import { firstSentence } from '../../parsing/markdown/inline.js';
import { folderOf, nameOf, withoutExtension } from '../../model/paths.js';
import { isRecord, scalar, validated } from '../../parsing/yaml.js';
import { SPEC_GUARD } from './sections.js';

const FROZEN_CONTRACT = /\.spec-guard\/contracts\/[^/]+\/[^/]+\.json$/;
// The tool writes these as the work goes on. They say nothing about what is to be built.
const WORK_RECORD =
  /^(?:workflow_state|change_baseline|diagnostics|implementation_attempts|focused_fix_instructions)$|_(?:hash|cycles|instance_id)$/;
// The store of contracts can be kept elsewhere, so one that is missing here is no fault.
const PINNED = 0.9;

const contractId = (name: string): string => `${SPEC_GUARD}:contracts/${name}`;

/** A contract is a folder with a file for each version, named by its hash. */
export function frozenContracts(files: string[]): Reading {
  const draft = new Draft(SPEC_GUARD);
  const versionFiles = files.filter((path) => FROZEN_CONTRACT.test(path)).sort();
  for (const [folder, paths] of groupBy(versionFiles, folderOf)) {
    const attributes = { versions: paths.map((path) => withoutExtension(nameOf(path))).join(', ') };
    const title = nameOf(folder);
    draft.add('interface', contractId(title), { title, path: paths[0], line: 1, files: paths.slice(1), attributes });
  }
  return draft.reading;
}

function packetSchema() {
  const contract = z.looseObject({ id: scalar }).optional().catch(undefined);
  const dependencies = z.object({
    spec_dependencies: looseList(z.object({ spec_id: scalar, contract })),
    contract_dependencies: looseList(z.object({ contract })),
  });
  const spec = z.looseObject({
    id: scalar,
    title: looseText,
    acceptance_criteria: looseList(z.unknown()),
    dependencies: dependencies.optional(),
    contract,
  });
  const lifecycle = z.record(z.string(), z.unknown()).default({});
  return z.object({ id: scalar, intent: z.unknown().optional(), specs: z.array(spec), lifecycle });
}

export async function readPacket(text: string, path: string): Promise<Reading> {
  if (!text.includes('"work_packet"')) return mergeReadings([]);
  const yaml = await readJson(text);
  const packet = validated(yaml, packetSchema());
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
      if (rest.contract) draft.link('provides', THIS_SPEC, contractId(rest.contract.id), lineOf('contract'), PINNED);
      for (const { contract } of dependencies ? Object.values(dependencies).flat() : []) {
        if (contract) draft.link('consumes', THIS_SPEC, contractId(contract.id), lineOf('dependencies'), PINNED);
      }
      const content = Object.fromEntries(Object.entries(rest).filter(([key]) => !WORK_RECORD.test(key)));
      const page = {
        ...draft.reading,
        path,
        title,
        line: lineOf(),
        sections: [...dataSections(yaml, { intent: packet.intent }), ...dataSections(yaml, content, ['specs', index])],
      };
      return fileSpec(SPEC_GUARD, `${packet.id}/${id}`, page, { status, aliases: [packet.id] });
    }),
  );
}
