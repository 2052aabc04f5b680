// The words of the issues that build a spec. Spec text can neither mention people nor close other issues.
import { headingKey } from '../../parsing/markdown/outline.js';
import { groupBy } from '../../model/collections.js';
import type { Node } from '../../model/graph.js';
import type { IssuePlan } from '../../model/issue-plan.js';
import { shortName } from '../change-tree.js';
import { codeSpan, tableCell } from '../escape.js';
import { laidOut, wholeText, words } from './spec-text.js';
import { specTitle } from './titles.js';

export type FileUrl = (path: string, line: number, endLine: number) => string;

export interface ChildFacts {
  node: Node;
  spec: Node;
  /** A group's checklist. */
  members: { node: Node; isDone: boolean }[];
  /** The requirements that it serves, or else may serve. */
  requirements: Node[];
  isGuess: boolean;
  /** Code cites the requirement already. */
  lacksOnlyTest: boolean;
  paths: string[];
  gates: Node[];
}

const TASK_LENGTH = 2000;
const MEMBER_LENGTH = 500;
const PURPOSE_LENGTH = 1500;
// All the requirements of an issue share this, so that each of few keeps its scenarios.
const REQUIREMENTS_LENGTH = 1800;
const SHORTEST_REQUIREMENT = 350;
const MOST_REQUIREMENTS = 6;
const MOST_FILES = 15;
const PURPOSE_SECTIONS = ['intent', 'why', 'purpose', 'summary', 'overview', 'introduction'];

function sourceLink({ path, line, endLine = line }: Node, fileUrl: FileUrl | undefined): string {
  return fileUrl ? `[${codeSpan(path)}](${fileUrl(path, line, endLine)})` : codeSpan(`${path}:${line}`);
}

const titled = (title: string, lines: string[]): string =>
  lines.length > 0 ? `## ${title}\n\n${lines.join('\n')}` : '';

const listItem = (lead: string, [first, ...rest]: string[]): string[] => [
  `- ${lead}${first}`,
  ...rest.map((line) => `  ${line}`),
];

function workLines(node: Node, length: number): string[] {
  const [first, ...rest] = laidOut(wholeText(node), node.title, length);
  return [first + (node.optional ? ' (optional)' : ''), ...rest];
}

const labelOf = (node: Node): string => (node.positional || !node.label ? '' : `${codeSpan(node.label)} `);

function requirementLines({ node: work, members, requirements }: ChildFacts, fileUrl: FileUrl | undefined): string[] {
  const task = [work, ...members.map(({ node }) => node)].map(wholeText).join(' ');
  const [shown, others] = [requirements.slice(0, MOST_REQUIREMENTS), requirements.slice(MOST_REQUIREMENTS)];
  const length = Math.max(SHORTEST_REQUIREMENT, Math.floor(REQUIREMENTS_LENGTH / shown.length));
  const lines = shown.flatMap((node) => {
    const [first, ...rest] = laidOut(wholeText(node), node.title, length, task);
    const { path, line, endLine = line } = node;
    const source = fileUrl ? `[source](${fileUrl(path, line, endLine)})` : codeSpan(`${path}:${line}`);
    return listItem(labelOf(node), [`${first} (${source})`, ...rest]);
  });
  return others.length > 0 ? [...lines, `- And ${others.length} more, from ${sourceLink(others[0]!, fileUrl)}`] : lines;
}

function fileLines(paths: string[]): string[] {
  const more = paths.length > MOST_FILES ? [`- And ${paths.length - MOST_FILES} more`] : [];
  return [...paths.slice(0, MOST_FILES).map((path) => `- ${codeSpan(path)}`), ...more];
}

function gateLine({ id, title, gate }: Node): string {
  return `- ${codeSpan(id)} ${gate?.level === 'block' ? 'blocks' : 'warns'}${title === id ? '' : `: ${words(title, 200)}`}`;
}

function doneWhen({ node, spec, members, requirements, isGuess, lacksOnlyTest }: ChildFacts): string {
  const isGroup = members.length > 0;
  const carriedOut = isGroup ? 'each task is carried out' : 'the task is carried out';
  const ofTask = requirements.length > 0 && !isGuess ? `${carriedOut} and the requirements above hold` : carriedOut;
  const outcome = node.type === 'task' ? ofTask : `${isGroup ? 'all of this' : 'this'} holds, and a test shows it`;
  const hasBox = (members[0]?.node ?? node).done !== undefined;
  const tick = hasBox ? ` and tick ${isGroup ? 'the boxes' : 'its box'} in the spec` : '';
  const opening = lacksOnlyTest
    ? 'Code cites this already. It is done when a test does too'
    : `It is done when ${outcome}`;
  return `${opening}. In your pull request, cite ${codeSpan(shortName(spec))}${tick}.`;
}

export function childBody(facts: ChildFacts, fileUrl?: FileUrl): string {
  const { node, spec, members, isGuess, paths, gates } = facts;
  const checklist = members.flatMap((member) =>
    listItem(`[${member.isDone ? 'x' : ' '}] ${labelOf(member.node)}`, workLines(member.node, MEMBER_LENGTH)),
  );
  return [
    titled(node.type === 'task' ? 'What to do' : 'Make this true', workLines(node, TASK_LENGTH)),
    titled('Checklist', checklist),
    titled(`Requirements that it ${isGuess ? 'may serve' : 'serves'}`, requirementLines(facts, fileUrl)),
    titled('Files', fileLines(paths)),
    titled('Gates that will judge it', gates.map(gateLine)),
    titled('Done when', [doneWhen(facts)]),
    `From ${sourceLink(node, fileUrl)}.${node.path === spec.path ? '' : ` The rest is in ${sourceLink(spec, fileUrl)}.`}`,
  ]
    .filter(Boolean)
    .join('\n\n');
}

export function parentBody(spec: Node, fileUrl?: FileUrl): string {
  const purpose = PURPOSE_SECTIONS.map((key) =>
    spec.sections?.find(({ name, text }) => text && headingKey(name) === key),
  ).find(Boolean);
  const title = spec.title === shortName(spec) ? '' : `, ${words(specTitle(spec), 200)}`;
  return [
    `Builds ${codeSpan(shortName(spec))}${title}: ${sourceLink(spec, fileUrl)}`,
    purpose && laidOut(purpose.text, '', PURPOSE_LENGTH).join('\n'),
  ]
    .filter(Boolean)
    .join('\n\n');
}

export const localName = (key: string): string => key.slice(key.lastIndexOf('#') + 1);

/** The waves, and which tasks serve each requirement. */
export function planIndex(steps: { node: Node; wave: number }[], requirements: IssuePlan['requirements']): string {
  const waves = [...groupBy(steps, ({ wave }) => wave)].map(
    ([wave, group]) => `${wave}. ${group.map(({ node }) => codeSpan(node.label ?? localName(node.id))).join(', ')}`,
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
