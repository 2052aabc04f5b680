// `routes.yaml`: the workspaces that work packages target, with their contracts.
import * as z from 'zod';
import { looseText, looseTexts } from '../../parsing/data.js';
import { Draft } from '../shared/draft.js';
import type { Reading } from '../format.js';
import { folderOf, inFolder, nameOf } from '../../model/paths.js';
import { readYaml, validated } from '../../parsing/yaml.js';
import { BLUEPRINT } from './artifact.js';

export function readRoutes(text: string, path: string): Reading {
  const yaml = readYaml(text);
  const workspace = z.object({ path: looseText, type: looseText, language: looseText, contracts: looseTexts });
  const { workspaces } = validated(yaml, z.object({ workspaces: z.record(z.string(), workspace).catch({}) }));
  const draft = new Draft(BLUEPRINT, path);
  const fromRoot = (relative: string): string => inFolder(folderOf(path), relative);
  for (const [name, { path: folder = name, contracts, ...attributes }] of Object.entries(workspaces)) {
    const line = yaml.lineOf(['workspaces', name]);
    const aliases = [folder.replace(/\/$/, '')];
    const { id } = draft.add('component', `${BLUEPRINT}:${fromRoot(name)}`, {
      title: name,
      label: name,
      aliases,
      line,
      attributes,
      codePaths: [`${fromRoot(aliases[0]!)}/**`],
    });
    for (const [index, file] of contracts.map(fromRoot).entries()) {
      const fields = {
        title: `${name} ${nameOf(file)}`,
        line: yaml.lineOf(['workspaces', name, 'contracts', index]),
        contracts: [file],
      };
      draft.link('provides', id, draft.add('interface', `${BLUEPRINT}:${file}`, fields).id, fields.line);
    }
  }
  return draft.reading;
}
