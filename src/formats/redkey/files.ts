// RedKey's four kinds of JSON file. Unknown keys are allowed, and are part of a node's meaning.
import * as z from 'zod';
import { quoted } from '../../model/finding.js';
import type { Node } from '../../model/graph.js';
import { dataSections, dataText, looseList, looseText, looseTexts, readJson } from '../../parsing/data.js';
import { cited, Draft, THIS_SPEC } from '../shared/draft.js';
import type { Page } from '../shared/folder-spec.js';
import { firstSentence } from '../../parsing/markdown/inline.js';
import { nameOf, withoutExtension } from '../../model/paths.js';
import { writtenStatus } from '../shared/status-line.js';
import { scalar, validated, type Yaml } from '../../parsing/yaml.js';

export const REDKEY = 'redkey';

type Reader = (yaml: Yaml, draft: Draft) => { rest: Record<string, unknown>; spec: Partial<Node> };

const PLACEHOLDER = /^(?:|TBD|TODO|\.\.\.|<.*>|\[.*\])$/i;

const readIntent: Reader = (yaml, draft) => {
  const rest = validated(yaml, z.looseObject({ project_name: looseText }));
  for (const key of Object.keys(rest).filter(
    (each) => rest[each] !== undefined && PLACEHOLDER.test(dataText(rest[each])),
  )) {
    draft.report('placeholder', yaml.lineOf([key]), `${quoted(key)} is not filled in.`, 'Say what is intended.');
  }
  return { rest, spec: { label: 'INTENT', title: rest.project_name ?? 'INTENT' } };
};

const readPhase: Reader = (yaml, draft) => {
  const scenario = z.looseObject({ name: looseText });
  const feature = z.looseObject({ id: scalar, name: looseText, scenarios: looseList(scenario) });
  const phaseSchema = z.object({ id: scalar, name: looseText, status: looseText, depends_on: looseTexts });
  const { phase, features, ...rest } = validated(
    yaml,
    z.looseObject({
      phase: phaseSchema,
      features: z.array(feature).default([]),
      open_questions: looseList(z.unknown()),
    }),
  );
  const status = writtenStatus(phase.status);
  for (const other of phase.depends_on)
    draft.link('depends_on', THIS_SPEC, cited(other), yaml.lineOf(['phase', 'depends_on']));
  if (rest.open_questions.length > 0 && status.status !== 'draft') {
    draft.report(
      'open-questions',
      yaml.lineOf(['open_questions']),
      `${quoted(phase.id)} is in use while it has open questions.`,
      'Answer them first.',
    );
  }
  for (const [index, { id, name, ...content }] of features.entries()) {
    const node = draft.part('requirement', id, {
      title: name ?? id,
      kind: 'FEAT',
      text: dataText(content),
      line: yaml.lineOf(['features', index]),
    });
    const lacking = [
      ...['out_of_scope', 'completion_contract'].filter((key) => content[key] === undefined),
      ...['given', 'when', 'then'].filter((clause) => content.scenarios.some((each) => !dataText(each[clause]))),
    ];
    for (const key of lacking)
      draft.report('incomplete-feature', node, `${quoted(id)} lacks ${quoted(key)}.`, 'Add it.');
    if (/\bTBD\b/.test(node.text!) && rest.open_questions.length === 0) {
      draft.report(
        'placeholder',
        node,
        `${quoted(id)} says \`TBD\`, and there is no open question for it.`,
        'Decide it, or add the question.',
      );
    }
  }
  return { rest, spec: { label: phase.id, title: phase.name ?? phase.id, kind: 'phase', ...status } };
};

const readBlueprint: Reader = (yaml, draft) => {
  const column = z.looseObject({ name: scalar, fk: looseText, description: looseText });
  const tables = z.array(z.looseObject({ name: scalar, columns: looseList(column) })).default([]);
  const endpoints = z.array(z.looseObject({ method: scalar, path: scalar })).default([]);
  // A large project splits the file, and each piece may leave out its outer key.
  const {
    schema,
    api,
    tables: ownTables,
    endpoints: ownEndpoints,
    ...rest
  } = validated(
    yaml,
    z.looseObject({
      schema: z.object({ tables }).optional(),
      api: z.object({ endpoints }).optional(),
      tables,
      endpoints,
    }),
  );
  for (const [index, table] of (schema?.tables ?? ownTables).entries()) {
    const line = yaml.lineOf([...(schema ? ['schema'] : []), 'tables', index]);
    const node = draft.part('interface', table.name, { title: table.name, kind: 'table', text: dataText(table), line });
    for (const { name, fk, description } of table.columns) {
      const column = quoted(`${table.name}.${name}`);
      if (!description) draft.report('column', node, `${column} has no description.`, 'Describe it.');
      if (fk && !/^[\w.]+\.\w+$/.test(fk))
        draft.report('column', node, `The \`fk\` of ${column} is ${quoted(fk)}.`, 'Write it as `table.column`.');
      // A table in another schema, such as `auth.users`, is not the blueprint's to define.
      else if (fk?.split('.').length === 2) draft.link('relates_to', node.id, cited(fk.split('.')[0]!), line);
    }
  }
  for (const [index, { method, path, ...content }] of (api?.endpoints ?? ownEndpoints).entries()) {
    const title = `${method.toUpperCase()} ${path}`;
    draft.part('interface', title, {
      title,
      kind: 'endpoint',
      text: dataText(content),
      line: yaml.lineOf([...(api ? ['api'] : []), 'endpoints', index]),
    });
  }
  return { rest, spec: { type: 'doc' } };
};

/** A rule's `check` may be a shell command. It is shown, and never run. */
const readPolicy: Reader = (yaml, draft) => {
  const { rules, ...rest } = validated(
    yaml,
    z.looseObject({ rules: z.array(z.looseObject({ id: scalar, description: looseText })).default([]) }),
  );
  for (const [index, { id, ...content }] of rules.entries()) {
    draft.part('gate', id, {
      title: firstSentence(content.description ?? id),
      kind: 'rule',
      text: dataText(content),
      line: yaml.lineOf(['rules', index]),
    });
  }
  return { rest, spec: { type: 'doc' } };
};

/** Null for a file that is not RedKey's. */
export async function readFile(text: string, path: string): Promise<Page | null> {
  const isPiece = /\/blueprint\/[^/]+$/i.test(path);
  if (!isPiece && !text.includes('"project_id"')) return null;
  const name = withoutExtension(nameOf(path));
  const reader = /\/phases\//i.test(path)
    ? readPhase
    : /^intent$/i.test(name)
      ? readIntent
      : /^policy$/i.test(name)
        ? readPolicy
        : readBlueprint;
  const yaml = await readJson(text);
  const draft = new Draft(REDKEY, path);
  const { rest, spec } = reader(yaml, draft);
  return {
    ...draft.reading,
    path,
    line: 1,
    sections: dataSections(yaml, rest),
    spec: { label: isPiece ? `blueprint/${name}` : name, ...spec },
  };
}
