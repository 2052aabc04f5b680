// The sections and links that a document must have.
import * as z from 'zod';
import { headingKey } from '../parsing/markdown/outline.js';
import { linkLabel } from '../formats/native/links.js';
import { traitsOf } from '../formats/index.js';
import { listOf } from '../parsing/yaml.js';
import { isRetired } from '../graph/governance.js';
import { filesOf, type Graph } from '../graph/graph.js';
import { inAnyCase } from '../model/any-case.js';
import { unique } from '../model/collections.js';
import { quoted, quotedList, type Problem } from '../model/finding.js';
import { NODE_TYPES, type Edge, type Node } from '../model/graph.js';
import { listed, plural } from '../model/words.js';
import { settingsOf, type Check, type DescribedCheck } from './check.js';
import { documentsOf, outlinesOf, specsAndTargetsOf } from './documents.js';

const names = listOf(z.string());

function problemIn(node: Node, message: string, fix: string, line = node.line): Problem {
  return { message: `${quoted(node.id)} ${message}.`, fix, path: node.path, line, node: node.id };
}

const linksLine = (node: Node): number | undefined =>
  node.sections?.find(({ name }) => headingKey(name) === 'links')?.line;

const runRequireSections: Check = async (context) => {
  const required = settingsOf(context, names);
  const problems: Problem[] = [];
  for (const node of specsAndTargetsOf(context)) {
    const outlines = [...(await outlinesOf(context, node)).values()];
    for (const name of required) {
      const found = outlines.flatMap((outline) =>
        outline.headings
          .filter((heading) => heading !== outline.title && headingKey(heading.text).startsWith(headingKey(name)))
          .map((heading) => ({ line: heading.line, isEmpty: !outline.hasContent(heading) })),
      );
      if (found.length === 0) {
        problems.push(problemIn(node, `has no section ${quoted(name)}`, `Add ${quoted(`## ${name}`)} and fill it in.`));
      } else if (found.every(({ isEmpty }) => isEmpty)) {
        problems.push(problemIn(node, `has nothing under ${quoted(name)}`, 'Fill it in.', found[0]!.line));
      }
    }
  }
  return { problems };
};

function linksWrittenIn(graph: Graph, node: Node): Edge[] {
  const files = filesOf(node);
  return [...graph.from(node.id), ...graph.to(node.id), ...graph.dangling].filter((edge) => files.includes(edge.path));
}

function hasLabel(edge: Edge, label: string, node: Node): boolean {
  const wanted = linkLabel(label);
  if (!wanted) return edge.label !== undefined && headingKey(edge.label) === headingKey(label);
  // Lying in a component's folder is no written link.
  const isWritten = !traitsOf(node).labelledLinks || edge.label !== undefined;
  return isWritten && edge.type === wanted.type && (wanted.isReversed ? edge.dst : edge.src) === node.id;
}

const runRequireLinks: Check = (context) => {
  const labels = settingsOf(context, names);
  const problems = specsAndTargetsOf(context).flatMap((node) => {
    const links = linksWrittenIn(context.change.head.graph, node);
    return labels
      .filter((label) => !links.some((edge) => hasLabel(edge, label, node)))
      .map((label) =>
        problemIn(
          node,
          `has no ${quoted(label)} link`,
          `Add ${quoted(`- ${label}: [[ID]]`)} under Links.`,
          linksLine(node),
        ),
      );
  });
  return { problems };
};

const runMaxMissingLinks: Check = (context) => {
  const most = settingsOf(context, z.number().int().min(0));
  const { graph } = context.change.head;
  const problems = documentsOf(context).flatMap((node) => {
    const broken = graph.dangling.filter((edge) => !edge.external && filesOf(node).includes(edge.path));
    const missing = unique(broken.map((edge) => (graph.get(edge.dst) ? edge.src : edge.dst)));
    if (missing.length <= most) return [];
    const message = `has ${plural(missing.length, 'link')} to nothing (${quotedList(missing)}), and the most allowed is ${most}`;
    return [problemIn(node, message, 'Add what they point at, or remove them.', broken[0]!.line)];
  });
  return { problems };
};

const runRequiresLinkTo: Check = (context) => {
  const type = inAnyCase(z.enum(NODE_TYPES));
  const { types } = settingsOf(
    context,
    z.object({ types: listOf(type).default(['rollout', 'slo', 'runbook', 'risk']) }),
  );
  const needsEach = (context.settings as { types?: unknown }).types !== undefined;
  const { graph } = context.change.head;
  const problems = specsAndTargetsOf(context).flatMap((node) => {
    const linked = [...graph.targets(node.id), ...graph.sources(node.id)].filter((other) => !isRetired(other));
    const missing = types.filter((wanted) => !linked.some((other) => other.type === wanted));
    if (missing.length === 0 || (!needsEach && missing.length < types.length)) return [];
    const message = `links no ${listed(missing, 10, 'or')}`;
    return [
      problemIn(
        node,
        message,
        `Write one with ${quoted(`intent new ${missing[0]}`)}, and link it under Links.`,
        linksLine(node),
      ),
    ];
  });
  return { problems };
};

export const requireSections: DescribedCheck = {
  failsWhen: 'A changed spec lacks a listed section, or has nothing under it.',
  why: 'Reviewers can judge a spec only by what it says.',
  run: runRequireSections,
};

export const requireLinks: DescribedCheck = {
  failsWhen: 'A changed spec has no link with one of the listed labels.',
  why: 'Impact and ownership are worked out from links.',
  run: runRequireLinks,
};

export const maxMissingLinks: DescribedCheck = {
  failsWhen: 'A changed document has more links to ids that do not exist than allowed.',
  why: 'A link to nothing hides what the document relies on.',
  run: runMaxMissingLinks,
};

export const requiresLinkTo: DescribedCheck = {
  failsWhen: 'A changed spec is not linked to the listed types of document, such as a rollout or a runbook.',
  why: 'How a change is shipped and run is best settled before it is built.',
  run: runRequiresLinkTo,
};
