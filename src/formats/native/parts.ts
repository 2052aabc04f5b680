// The acceptance criteria and tasks inside a native spec.
import { uniqueBy } from '../../model/collections.js';
import type { Edge, Node } from '../../model/graph.js';
import { isTicked, type ListItem } from '../../parsing/markdown/list-items.js';
import type { Heading, Outline } from '../../parsing/markdown/outline.js';
import { dependenciesIn, idsIn, pathsIn, sizeIn } from '../shared/task-words.js';
import { NATIVE } from './ids.js';
import { criteriaSections, taskSections } from './part-sections.js';
import { unlistedCriteria, type UnlistedCriterion } from './unlisted-criteria.js';

interface Part {
  item: ListItem;
  label: string;
  isPositional: boolean;
  /** Without the id. */
  title: string;
}

type Owner = Pick<Node, 'id' | 'path'>;

const NUMBER = String.raw`\d+(?:\.\d+)*[a-z]?`;
const AFTER_ID = String.raw`[:.)]?[*_\]\x60)]*[:.]?(?:\s+[-–—](?=\s))?\s+`;
// "S3 uploads" and "UTF-8 names" start with no id, so an unknown prefix needs a colon, bold or brackets.
const CRITERION_ID = new RegExp(
  String.raw`^[*_[\x60(]*((?:AC|ac|FR|NFR|REQ|SC)-?${NUMBER}|[A-Z]{1,8}(?:-[A-Z]+)*-?${NUMBER}(?=[:*\]]))${AFTER_ID}`,
);
const TASK_ID = new RegExp(String.raw`^[*_[\x60(]*((?:T|TASK)-?${NUMBER}|\d+(?:\.\d+)+|\d+(?=[.:)]))${AFTER_ID}`, 'i');
const TASK_REFERENCE = new RegExp(String.raw`\b(?:T|TASK)-?${NUMBER}\b`, 'g');
const NUMBER_REFERENCE = new RegExp(String.raw`\b${NUMBER}\b`, 'g');
const CRITERION_REFERENCE = new RegExp(String.raw`\b[A-Z]{1,8}-?${NUMBER}\b`, 'g');
const PHASE_HEADING = /^\W*(?:phase|wave|stage|step|milestone)\b/i;

/** An item with no id takes its position, or the next number that no written id has taken. */
function labelled(items: ListItem[], idPattern: RegExp, positionPrefix: string): Part[] {
  const written = items.map((item) => idPattern.exec(item.text));
  const labelOf = (match: RegExpExecArray): string => (/^\d/.test(match[1]!) ? `task-${match[1]}` : match[1]!);
  const taken = new Set(written.map((match) => match && labelOf(match).toUpperCase()));
  return items.map((item, index) => {
    const match = written[index];
    if (match) {
      return {
        item,
        label: labelOf(match),
        isPositional: /^\d/.test(match[1]!),
        title: item.text.slice(match[0].length),
      };
    }
    let position = index + 1;
    while (taken.has(`${positionPrefix}${position}`.toUpperCase())) position++;
    taken.add(`${positionPrefix}${position}`.toUpperCase());
    return { item, label: `${positionPrefix}${position}`, isPositional: true, title: item.text };
  });
}

function partNode(outline: Outline, owner: Owner, part: Part, type: 'requirement' | 'task', endLine: number): Node {
  const { item, label, title } = part;
  // The lines after its first paragraph, such as nested bullets, belong to it too.
  const whole = outline.meaning(item.line, endLine);
  const start = whole.indexOf(title);
  return {
    id: `${owner.id}#${label}`,
    type,
    title,
    path: owner.path,
    line: item.line,
    endLine,
    format: NATIVE,
    done: item.box === undefined ? undefined : isTicked(item),
    label,
    parent: owner.id,
    positional: part.isPositional || undefined,
    text: start < 0 ? whole.replace(/^\S+ /, '') : whole.slice(start),
  };
}

const itemsUnder = (outline: Outline, sections: Heading[]): ListItem[] =>
  [...new Set(sections.flatMap((section) => outline.itemsIn(section)))].filter((item) => item.text !== '');

/** One that repeats an id only refers to that criterion. */
function unlistedNodes(criteria: UnlistedCriterion[], owner: Owner, listed: Node[]): Node[] {
  const taken = new Set(listed.map(({ label }) => label));
  const written = new Set(criteria.map(({ label }) => label));
  let position = listed.length;
  const nextFree = (): string => {
    do position++;
    while (taken.has(`AC-${position}`) || written.has(`AC-${position}`));
    return `AC-${position}`;
  };
  return criteria.flatMap(({ label: ownLabel, text, line, endLine }): Node[] => {
    const label = ownLabel ?? nextFree();
    if (taken.has(label)) return [];
    taken.add(label);
    const place = { path: owner.path, line, endLine, format: NATIVE, parent: owner.id };
    const positional = ownLabel === undefined || undefined;
    return [{ id: `${owner.id}#${label}`, type: 'requirement', title: text, text, label, positional, ...place }];
  });
}

export function criteriaOf(outline: Outline, owner: Owner): Node[] {
  const sections = criteriaSections(outline);
  const topItems = itemsUnder(outline, sections).filter((item) => !item.parent);
  const isGroup = (item: ListItem): boolean => item.box === undefined && item.children.some((child) => child.box);
  const items = topItems.flatMap((item) => (isGroup(item) ? item.children : [item]));
  const listed = labelled(items, CRITERION_ID, 'AC-').map((part) =>
    partNode(outline, owner, part, 'requirement', part.item.lastLine),
  );
  const unlisted = uniqueBy(
    sections.flatMap((section) => unlistedCriteria(outline, section)),
    ({ line }) => line,
  );
  return [...listed, ...unlistedNodes(unlisted, owner, listed)];
}

export function tasksOf(outline: Outline, owner: Owner, criteria: Node[]): { nodes: Node[]; edges: Edge[] } {
  const sections = taskSections(outline);
  if (sections.length === 0) return { nodes: [], edges: [] };
  const phases = sections
    .flatMap((section) => outline.headingsIn(section))
    .filter(({ text }) => PHASE_HEADING.test(text));
  const boxes = itemsUnder(outline, sections).filter((item) => item.box !== undefined);
  const parts = labelled(boxes, TASK_ID, 'task-');
  const taskLabels = parts.map((part) => part.label);
  const taskNumbers = taskLabels
    .filter((label) => label.startsWith('task-'))
    .map((label) => label.slice('task-'.length));
  const criterionLabels = criteria.map((criterion) => criterion.label!);

  const [isTaskNumber, isCriterion] = [new Set(taskNumbers), new Set(criterionLabels)];
  const partOfItem = new Map(parts.map((part) => [part.item, part]));
  const edges: Edge[] = [];
  const nodes = parts.map((part): Node => {
    const firstSubtask = part.item.children.find((child) => child.box !== undefined);
    const node = partNode(outline, owner, part, 'task', firstSubtask ? firstSubtask.line - 1 : part.item.lastLine);
    const text = node.text!;
    const link = (type: Edge['type'], label: string): void => {
      const place = { path: owner.path, line: node.line };
      edges.push({ type, src: node.id, dst: `${owner.id}#${label}`, confidence: 1, evidence: 'task text', ...place });
    };

    for (const label of dependenciesIn(text, TASK_REFERENCE, taskLabels)) link('depends_on', label);
    // "after 3 days" names no task, so a bare number needs plainer words.
    const plainly = text.replace(/\b(?:after|needs|requires)\b(?! task)/gi, '');
    for (const number of dependenciesIn(plainly, NUMBER_REFERENCE, taskNumbers)) {
      if (isTaskNumber.has(number)) link('depends_on', `task-${number}`);
    }
    for (const label of idsIn(text, CRITERION_REFERENCE, criterionLabels)) {
      if (isCriterion.has(label)) link('implements', label);
    }
    const parentTask = part.item.parent && partOfItem.get(part.item.parent);
    if (parentTask) link('belongs_to', parentTask.label);

    const order = phases.findIndex((phase) => phase.line < node.line && node.line <= phase.endLine);
    const phase = phases[order] && { order: order + 1, title: phases[order].text };
    return { ...node, ...sizeIn(text), codePaths: pathsIn(text), phase };
  });
  return { nodes, edges };
}
