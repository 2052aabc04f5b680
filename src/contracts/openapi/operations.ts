// Reads Swagger 2.0 and OpenAPI 3 into one form. Every part keeps its node in the document, for its line.
import type { Links } from '../documents/links.js';
import {
  isMapping,
  listOf,
  mappingOf,
  textsOf,
  withoutExtensions,
  type Mapping,
  type DocumentPosition,
} from '../documents/values.js';

export interface Operation {
  /** As in `GET /loans/{id}`. */
  name: string;
  route: string;
  node: Mapping;
  item: Mapping;
  root: Mapping;
}

export interface Media {
  schema: unknown;
  place: DocumentPosition;
  encoding?: unknown;
}

export interface Body {
  isRequired: boolean;
  content: Map<string, Media>;
  place: DocumentPosition;
}

const METHODS = ['get', 'put', 'post', 'delete', 'options', 'head', 'patch', 'trace', 'query'];
const TEMPLATE = /\{[^{}]*\}/g;

export const isSwagger = ({ root }: Operation): boolean => root.swagger !== undefined;
export const withoutNames = (route: string): string => route.replace(TEMPLATE, '{}');
export const namesInRoute = (route: string): string[] => (route.match(TEMPLATE) ?? []).map((name) => name.slice(1, -1));

/** The operations of `paths`, `webhooks` or a callback. */
export function operationsIn(links: Links, table: unknown, root: Mapping, prefix = ''): Operation[] {
  return withoutExtensions(links.resolve(table)).flatMap(([route, written]) => {
    const target = links.resolve(written);
    // A path item may have members of its own beside a reference.
    const item =
      target === written || Object.keys(mappingOf(written)).length === 1
        ? mappingOf(target)
        : { ...target, ...mappingOf(written) };
    const methods = [
      ...METHODS.map((method) => [method, item[method]] as const),
      ...Object.entries(mappingOf(item.additionalOperations)),
    ];
    return methods
      .filter(([, node]) => node !== undefined)
      .map(([method, node]) => ({
        name: `${prefix}${method.toUpperCase()} ${route}`,
        route,
        node: links.resolve(node) ?? mappingOf(node),
        item,
        root,
      }));
  });
}

/** Those of the path, then those of the operation, which override them. */
export const parametersOf = (links: Links, { item, node }: Operation): Mapping[] =>
  [...listOf(item.parameters), ...listOf(node.parameters)]
    .map((parameter) => links.resolve(parameter))
    .filter(isMapping);

function swaggerContent(
  operation: Operation,
  keyword: 'consumes' | 'produces',
  media: Media,
  fallback = 'application/json',
): Map<string, Media> {
  const types = textsOf(operation.node[keyword] ?? operation.root[keyword]);
  return new Map((types.length > 0 ? types : [fallback]).map((type) => [type, media]));
}

export function contentOf(links: Links, holder: Mapping): Map<string, Media> {
  const node = mappingOf(holder.content);
  return new Map(
    Object.entries(node).map(([key, written]) => {
      const media = links.resolve(written) ?? {};
      return [key, { schema: media.schema ?? media.itemSchema, encoding: media.encoding, place: { node, key } }];
    }),
  );
}

export function responseContent(links: Links, operation: Operation, response: Mapping): Map<string, Media> {
  if (!isSwagger(operation)) return contentOf(links, response);
  const media = { schema: response.schema, place: { node: response, key: 'schema' } };
  return response.schema === undefined ? new Map() : swaggerContent(operation, 'produces', media);
}

export function requestBodyOf(links: Links, operation: Operation): Body | undefined {
  if (!isSwagger(operation)) {
    const node = links.resolve(operation.node.requestBody);
    return (
      node && { isRequired: node.required === true, content: contentOf(links, node), place: { node, key: 'required' } }
    );
  }
  const parameters = parametersOf(links, operation);
  const body = parameters.findLast((parameter) => parameter.in === 'body');
  if (body) {
    const media = { schema: body.schema, place: { node: body } };
    return {
      isRequired: body.required === true,
      content: swaggerContent(operation, 'consumes', media),
      place: { node: body, key: 'required' },
    };
  }
  const fields = parameters.filter((parameter) => parameter.in === 'formData');
  if (fields.length === 0) return undefined;
  const required = fields.filter((field) => field.required === true).map((field) => field.name);
  const schema = {
    type: 'object',
    properties: Object.fromEntries(fields.map((field) => [String(field.name), field])),
    required,
  };
  const place = { node: operation.node, key: 'parameters' };
  const content = swaggerContent(operation, 'consumes', { schema, place }, 'application/x-www-form-urlencoded');
  return { isRequired: required.length > 0, content, place };
}
