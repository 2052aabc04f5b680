// A spec, a set of constraints or a plan. Keys that the description does not confirm are optional.
import * as z from 'zod';
import { quoted } from '../../model/finding.js';
import type { NodeType } from '../../model/graph.js';
import { dataSections, dataText, looseText, looseTexts } from '../../parsing/data.js';
import { cited, Draft, THIS_SPEC } from '../shared/draft.js';
import { fileSpec } from '../shared/folder-spec.js';
import { mergeReadings, type Reading } from '../format.js';
import { firstSentence } from '../../parsing/markdown/inline.js';
import { statusFields } from '../shared/status.js';
import { readYaml, validated } from '../../parsing/yaml.js';

export const PROV = 'prov';
const OWN_ID = /^id:[^\S\n]*["']?(spec|constraint|plan):/m;
const WELL_FORMED = /^(?:(?:spec|constraint):[a-z\d-]+:v\d+|(?:req|inv):[a-z\d-]+:[a-z\d-]+|(?:plan|step):\S+)$/;

const KINDS: Record<string, { type: NodeType; list: string; partType: NodeType }> = {
  spec: { type: 'spec', list: 'requirements', partType: 'requirement' },
  constraint: { type: 'doc', list: 'invariants', partType: 'gate' },
  plan: { type: 'feature', list: 'steps', partType: 'task' },
};

/** `step:loans:2` and `plan:loans:step-2` are one step. */
function otherSpellings(id: string): string[] {
  const [, key, number] = /^step:(.+):(\d+)$/.exec(id) ?? /^plan:(.+):step-(\d+)$/.exec(id) ?? [];
  return key ? [`step:${key}:${number}`, `plan:${key}:step-${number}`].filter((each) => each !== id) : [];
}

export function readFile(text: string, path: string): Reading {
  const kind = OWN_ID.exec(text)?.[1];
  if (!kind) return mergeReadings([]);
  const { type, list, partType } = KINDS[kind]!;
  const yaml = readYaml(text);
  const entry = z.looseObject({
    id: z.string(),
    title: looseText,
    status: looseText,
    depends_on: looseTexts,
    dependencies: looseTexts,
  });
  const { id, title, status, [list]: _, ...rest } = validated(yaml, entry);
  const parts = validated(yaml, z.object({ [list]: z.array(entry).default([]) }))[list]!;
  const draft = new Draft(PROV, path);
  const checkId = (written: string, line: number): void => {
    if (!WELL_FORMED.test(written))
      draft.report(
        'malformed-id',
        line,
        `${quoted(written)} is not a valid id.`,
        'Use lower-case names, as in `spec:loans:v1` and `req:loans:renewal`.',
      );
  };

  checkId(id, yaml.lineOf(['id']));
  for (const [index, { id: label, status: state, depends_on, dependencies, description, ...more }] of parts.entries()) {
    const line = yaml.lineOf([list, index]);
    const words = [dataText(description), dataText(more)].filter(Boolean).join('\n');
    const done = partType === 'task' ? /^(?:done|completed)$/i.test(state ?? '') : undefined;
    const node = draft.part(partType, label, {
      title: more.title ?? (firstSentence(words) || label),
      text: words,
      aliases: partType === 'task' ? otherSpellings(label) : undefined,
      line,
      done,
    });
    checkId(label, line);
    for (const other of [...depends_on, ...dependencies]) draft.link('depends_on', node.id, cited(other), line);
    for (const other of looseTexts.parse(more.requirements)) draft.link('implements', node.id, cited(other), line);
  }
  for (const other of kind === 'plan'
    ? (dataText(rest).match(/\b(?:spec|constraint):[a-z\d-]+(?::v\d+)?/g) ?? [])
    : []) {
    draft.link(other.startsWith('spec') ? 'implements' : 'gated_by', THIS_SPEC, cited(other), yaml.lineOf(['id']));
  }
  for (const other of kind === 'plan' ? [] : looseTexts.parse([rest.depends_on, rest.dependencies].flat()))
    draft.link('depends_on', THIS_SPEC, cited(other), yaml.lineOf(['id']));
  const page = { ...draft.reading, path, title, line: yaml.lineOf(['id']), sections: dataSections(yaml, rest) };
  // A reference may leave off the version.
  return fileSpec(PROV, id, page, {
    type,
    kind,
    label: id,
    aliases: [id.replace(/:v\d+$/, '')],
    ...statusFields(status),
  });
}
