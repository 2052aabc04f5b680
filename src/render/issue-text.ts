// The words of the issues that build a spec. Spec text can neither mention people nor close other issues.
import { headingKey } from '../parsing/markdown/outline.js';
import { groupBy } from '../model/collections.js';
import type { Node } from '../model/graph.js';
import type { IssuePlan } from '../model/issue-plan.js';
import { shortName } from './change-tree.js';
import { codeSpan, inertTitle, oneLine, prose, shortened, tableCell } from './escape.js';

export type FileUrl = (path: string, line: number, endLine: number) => string;

export interface ChildFacts {
  node: Node;
  spec: Node;
  /** The requirements that it serves. */
  requirements: Node[];
  /** The spec's criteria, for a task that cites none. */
  criteria: Node[];
  paths: string[];
  gates: Node[];
}

const TITLE_LENGTH = 140;
const TEXT_LENGTH = 3000;
const MOST_CRITERIA = 25;
const PURPOSE_SECTIONS = ['intent', 'why', 'purpose', 'summary', 'overview', 'introduction'];

const withoutEmphasis = (text: string): string => text.replaceAll('**', '');
const words = (text: string, length = TEXT_LENGTH): string => prose(shortened(withoutEmphasis(text), length));

export const parentTitle = (spec: Node): string =>
  inertTitle(shortened(`${shortName(spec)}: ${withoutEmphasis(spec.title)}`, TITLE_LENGTH));

/** A position is left out, since it moves when the list is edited. */
export function childTitle(node: Node, spec: Node): string {
  const name = node.positional ? shortName(spec) : `${shortName(spec)} ${shortName(node)}`;
  return inertTitle(shortened(`${name}: ${withoutEmphasis(node.title)}`, TITLE_LENGTH));
}

function sourceLink({ path, line, endLine = line }: Node, fileUrl: FileUrl | undefined): string {
  return fileUrl ? `[${codeSpan(path)}](${fileUrl(path, line, endLine)})` : codeSpan(`${path}:${line}`);
}

const titled = (title: string, lines: string[]): string =>
  lines.length > 0 ? `## ${title}\n\n${lines.join('\n')}` : '';

/** Its title and text, without the mark of a task that can run in parallel, which the waves show. */
function wholeText({ title, text }: Node): string {
  const whole = text?.includes(title) ? text : [title, text].filter(Boolean).join(': ');
  return words(whole.replace(/^[[(]P[\])] /, ''));
}

function requirementLine(requirement: Node): string {
  const name = requirement.positional ? '' : `${codeSpan(shortName(requirement))} `;
  return `- ${name}${wholeText(requirement)}`;
}

function gateLine({ id, title, gate }: Node): string {
  return `- ${codeSpan(id)} ${gate?.level === 'block' ? 'blocks' : 'warns'}${title === id ? '' : `: ${words(title, 200)}`}`;
}

export function childBody({ node, spec, requirements, criteria, paths, gates }: ChildFacts, fileUrl?: FileUrl): string {
  const taskOutcome = requirements.length > 0 ? 'the requirements above hold' : 'the task is carried out';
  const doneWhen = node.type === 'task' ? taskOutcome : 'this holds';
  const leftOut =
    criteria.length > MOST_CRITERIA ? [`- … and ${criteria.length - MOST_CRITERIA} more in the spec`] : [];
  return [
    titled(node.type === 'task' ? 'What to do' : 'Make this true', [
      wholeText(node) + (node.optional ? ' (optional)' : ''),
    ]),
    titled('Requirements that it serves', requirements.map(requirementLine)),
    titled('Acceptance criteria of the spec', [...criteria.slice(0, MOST_CRITERIA).map(requirementLine), ...leftOut]),
    titled(
      'Files',
      paths.map((path) => `- ${codeSpan(path)}`),
    ),
    titled('Gates that will judge it', gates.map(gateLine)),
    titled('Done when', [
      `It is done when ${doneWhen}. In your pull request, cite ${codeSpan(shortName(spec))}${node.done === undefined ? '' : ' and tick its box'}.`,
    ]),
    `From ${words(spec.title, 200)}: ${sourceLink(node, fileUrl)}`,
  ]
    .filter(Boolean)
    .join('\n\n');
}

export function parentBody(spec: Node, fileUrl?: FileUrl): string {
  const purpose = PURPOSE_SECTIONS.map((key) =>
    spec.sections?.find(({ name, text }) => text && headingKey(name) === key),
  ).find(Boolean);
  return [
    `Builds ${codeSpan(shortName(spec))}, ${words(spec.title, 200)}: ${sourceLink(spec, fileUrl)}`,
    purpose && words(purpose.text, 1500),
  ]
    .filter(Boolean)
    .join('\n\n');
}

const localName = (key: string): string => key.slice(key.lastIndexOf('#') + 1);

/** The waves, and which tasks serve each requirement. */
export function planIndex(steps: { node: Node; wave: number }[], requirements: IssuePlan['requirements']): string {
  const waves = [...groupBy(steps, ({ wave }) => wave)].map(
    ([wave, group]) => `${wave}. ${group.map(({ node }) => codeSpan(shortName(node))).join(', ')}`,
  );
  const rows = requirements.map(({ label, text, served_by: keys }) => {
    const cells = [
      `${codeSpan(label)} ${words(text, 120)}`,
      keys.map((key) => codeSpan(localName(key))).join(', ') || '**No task**',
    ];
    return `| ${cells.map(tableCell).join(' | ')} |`;
  });
  const table = rows.length > 0 ? ['| Requirement | Served by |', '| --- | --- |', ...rows] : [];
  return [titled('Waves', waves), titled('Requirements', table)].filter(Boolean).join('\n\n');
}

/** For a terminal. */
export function renderPlanText({ issues: [parent, ...children], requirements }: IssuePlan): string {
  const waves = [...groupBy(children, ({ wave }) => wave)].flatMap(([wave, issues]) => [
    `Wave ${wave}`,
    ...issues.map(
      ({ title, blocked_by: keys }) =>
        `  ${oneLine(keys.length > 0 ? `${title} (after ${keys.map(localName).join(', ')})` : title)}`,
    ),
  ]);
  const unserved = requirements.filter(({ served_by: keys }) => keys.length === 0).map(({ label }) => label);
  const closing = unserved.length > 0 ? [oneLine(`No task cites ${unserved.join(', ')}.`)] : [];
  return [oneLine(parent!.title), ...(children.length > 0 ? waves : ['Nothing is left to do.']), ...closing].join('\n');
}
