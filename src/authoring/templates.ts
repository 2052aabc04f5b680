import { nameIndexOf } from '../git/name-index.js';
import { readText, type Snapshot } from '../git/snapshot.js';

export const TEMPLATE_FOLDER = '.intent/templates';

/** The prefix of each kind of document that `intent new` writes, and the folder that it goes in. */
export const DOCUMENT_KINDS = {
  spec: { prefix: 'SPEC', folder: 'specs' },
  adr: { prefix: 'ADR', folder: 'adrs' },
  risk: { prefix: 'RISK', folder: 'risks' },
  rollout: { prefix: 'ROLLOUT', folder: 'rollouts' },
  slo: { prefix: 'SLO', folder: 'slos' },
  runbook: { prefix: 'RUNBOOK', folder: 'runbooks' },
} as const;
export type DocumentKind = keyof typeof DOCUMENT_KINDS;

const BELONGS = '- Belongs to: [[{{component}}]]';

/** Each section with a hint, or with its first lines. */
const SECTIONS: Record<DocumentKind, Record<string, string>> = {
  spec: {
    Intent: 'Who needs what, and why now?',
    Goals: 'What will be true when this is done?',
    'Non-goals': 'What might a reader expect that this leaves out?',
    Design: 'How will it work, and under which constraints?',
    Links: BELONGS,
    'Acceptance Criteria': 'One testable sentence each, with its numbers: - [ ] A link expires after 30 minutes.',
    Tasks: 'Optional. Each becomes an issue: - [ ] T2 Add the route in `src/route.ts` (P1, S, depends on T1)',
  },
  adr: {
    Context: 'What forces a decision?',
    Decision: 'What will we do?',
    Alternatives: 'What else was considered, and why not?',
    Consequences: 'What becomes easier, and what harder?',
    Links: '- For: [[{{component}}]]',
  },
  risk: {
    Risk: 'What could go wrong, and how likely is it?',
    Impact: 'Who would be hurt, and how much?',
    Mitigation: 'What lowers it?',
    Links: BELONGS,
  },
  rollout: {
    Stages: 'Who gets it first, and who next?',
    Signals: 'What says to go on, or to stop?',
    Rollback: 'How is it undone?',
    Links: BELONGS,
  },
  slo: { Indicator: 'What is measured?', Objective: 'Which value, over which window?', Links: BELONGS },
  runbook: { Symptoms: 'What does the person on call see?', Steps: 'What do they do?', Links: BELONGS },
};

export function builtInTemplate(kind: DocumentKind): string {
  const sections = Object.entries(SECTIONS[kind]).map(
    ([name, text]) => `## ${name}\n\n${name === 'Links' ? text : `<!-- ${text} -->`}\n`,
  );
  return ['---\nid: "{{id}}"\nstatus: draft\n---\n', '# {{title}}\n', ...sections].join('\n');
}

export function ownTemplatePath(snapshot: Snapshot, kind: DocumentKind): string | undefined {
  const candidates = nameIndexOf(snapshot).named(`${kind}.md`);
  const inFolder = (folder: string): string | undefined =>
    candidates.find((path) => path.toLowerCase() === `${folder}/${kind}.md`);
  return inFolder(TEMPLATE_FOLDER) ?? inFolder('templates');
}

/** The repository's own template, where it has one. */
export async function templateFor(snapshot: Snapshot, kind: DocumentKind): Promise<string> {
  const own = ownTemplatePath(snapshot, kind);
  return (own && (await readText(snapshot, own))) || builtInTemplate(kind);
}

/** Fills `{{id}}`, `{{title}}`, `{{component}}` and `{{date}}`. A template without them still gets its id and title. */
export function filled(template: string, values: { id: string; title: string; component: string }): string {
  const all: Record<string, string> = { ...values, date: new Date().toISOString().slice(0, 10) };
  const [, frontMatter = 'status: draft\n', body = template] = /^---\n([^]*?\n)---\n([^]*)$/.exec(template) ?? [];
  const valueOf = (name: string): string => all[name.toLowerCase()]!;
  const asYaml = (value: string): string => (/^[\w-]+$/.test(value) ? value : JSON.stringify(value));
  const fields = frontMatter
    .replace(/^id:.*\n/m, '')
    .replace(/["']?\{\{ ?(title|component|date) ?\}\}["']?/gi, (_, name: string) => asYaml(valueOf(name)));

  const hasTitle = /^# /m.test(body);
  const titled = hasTitle ? body.replace(/^# (?!.*\{\{ ?title).*$/im, '# {{title}}') : `\n# {{title}}\n\n${body}`;
  const linked = titled.replace(/\[\[COMP-(?:\.\.\.|…|<[^>\]]*>|X{3,})\]\]/i, '[[{{component}}]]');
  const text = linked.replace(/\{\{ ?(id|title|component|date) ?\}\}/gi, (_, name: string) => valueOf(name));
  return `---\nid: ${values.id}\n${fields}---\n${text}`;
}
