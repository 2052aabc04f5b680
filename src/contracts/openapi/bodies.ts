import { code } from '../change.js';
import { mappingOf, withoutExtensions, type Mapping, type DocumentPosition } from '../documents/values.js';
import type { Scope } from '../schema/scope.js';
import { isSwagger, requestBodyOf, responseContent, type Media, type Operation } from './operations.js';
import { compareResponseHeaders } from './parameters.js';

const essenceOf = (mediaType: string): string => mediaType.split(';')[0]!.trim().toLowerCase();
const spelled = (mediaType: string): string => mediaType.replace(/\s/g, '').toLowerCase();

/** Whether `wide` stands for `narrow`, as `image/*` does for `image/png` and JSON does for `problem+json`. */
function includes(wide: string, narrow: string): boolean {
  const [[type, subtype], [otherType, otherSubtype]] = [essenceOf(wide).split('/'), essenceOf(narrow).split('/')];
  if (type !== '*' && type !== otherType) return false;
  return subtype === '*' || subtype === otherSubtype || subtype === otherSubtype?.split('+')[1];
}

function compareContent(
  scope: Scope,
  before: Map<string, Media>,
  after: Map<string, Media>,
  label: string,
  parent: DocumentPosition,
): void {
  const offered = [...after.keys()];
  const matched = new Set<string>();
  for (const [type, was] of before) {
    const exact = offered.find((other) => spelled(other) === spelled(type));
    const successor =
      exact ??
      offered.find((other) => essenceOf(other) === essenceOf(type)) ??
      offered.find((other) => (scope.direction === 'input' ? includes(other, type) : includes(type, other)));
    if (successor === undefined) {
      scope.noteDirected('media-type-removed', `The ${label} is no longer available as ${code(type)}.`, parent);
      continue;
    }
    matched.add(successor);
    const is = after.get(successor)!;
    if (!exact && !`${type}${successor}`.includes('*')) {
      scope.noteDirected(
        'media-type-changed',
        `The ${label} changed from ${code(type)} to ${code(successor)}.`,
        is.place,
      );
    }
    if (!scope.links.same({ encoding: was.encoding }, { encoding: is.encoding }))
      scope.noteDirected('undecided', `The ${label} changed its \`encoding\`.`, is.place);
    scope.compareSchemas(was.schema, is.schema, label, is.place, { asText: /xml|form-|^text\//i.test(type) });
  }
  for (const [type, { place }] of after) {
    if (!matched.has(type))
      scope.noteDirected('media-type-added', `The ${label} is now available as ${code(type)}.`, place);
  }
}

export function compareRequestBodies(scope: Scope, before: Operation, after: Operation): void {
  if (!isSwagger(before) && !isSwagger(after) && scope.links.same(before.node.requestBody, after.node.requestBody))
    return;
  // One that was not read is reported as such, not as added or removed.
  if ([before, after].some(({ node }) => node.requestBody && !scope.links.resolve(node.requestBody))) return;
  const [was, is] = [requestBodyOf(scope.links, before), requestBodyOf(scope.links, after)];
  if (was && is) {
    if (was.isRequired !== is.isRequired) {
      const message = `The request body is now ${is.isRequired ? 'required' : 'optional'}.`;
      scope.noteDirected(is.isRequired ? 'became-required' : 'became-optional', message, is.place);
    }
    compareContent(scope, was.content, is.content, 'request body', { node: is.place.node, key: 'content' });
  } else if (was) scope.noteDirected('body-removed', 'The request body was removed.', { node: after.node });
  else if (is?.isRequired) scope.noteDirected('required-body-added', 'A request body is now required.', is.place);
  else if (is) scope.noteDirected('body-added', 'An optional request body was added.', is.place);
}

export function compareResponses(scope: Scope, before: Operation, after: Operation): void {
  const { links } = scope;
  const tableOf = ({ node }: Operation): Map<string, unknown> =>
    new Map(
      withoutExtensions(links.resolve(node.responses)).map(([status, response]) => [
        status.replace(/xx$/, 'XX'),
        response,
      ]),
    );
  const [was, is] = [tableOf(before), tableOf(after)];
  const node = links.resolve(after.node.responses) ?? after.node;
  const isSuccess = (status: string): boolean => status.startsWith('2');
  const rangeOf = (status: string): string => `${status[0]}XX`;

  function compareResponse(old: Mapping | undefined, now: Mapping | undefined, status: string): void {
    if (!old || !now || (!isSwagger(before) && links.same(old, now))) return;
    compareResponseHeaders(scope, old, now);
    const [oldContent, newContent] = [responseContent(links, before, old), responseContent(links, after, now)];
    compareContent(scope, oldContent, newContent, `${status} response`, { node: mappingOf(now), key: 'content' });
  }

  for (const [status, response] of is) {
    const former = was.get(status) ?? was.get(rangeOf(status));
    if (former !== undefined) compareResponse(links.resolve(former), links.resolve(response), status);
    else
      scope.note(
        isSuccess(status) ? 'success-status-added' : 'status-added',
        `The response ${code(status)} was added.`,
        { node, key: status },
      );
  }
  for (const [status, response] of was) {
    if (is.has(status) || [...is.keys()].some((other) => rangeOf(other) === status)) continue;
    if (is.has(rangeOf(status)))
      compareResponse(links.resolve(response), links.resolve(is.get(rangeOf(status))), rangeOf(status));
    else
      scope.note(
        isSuccess(status) ? 'success-status-removed' : 'status-removed',
        `The response ${code(status)} was removed.`,
        { node },
      );
  }
}
