import { code } from '../change.js';
import { mappingOf, textOf, type Mapping, type DocumentPosition } from '../documents/values.js';
import { eachPair } from '../pairs.js';
import { entriesFor, itemSchemas, keysOf, requiredOf, typesOf } from '../schema/facts.js';
import type { Scope } from '../schema/scope.js';
import { valuesOf, type Shape } from '../schema/shape.js';
import { contentOf, namesInRoute, parametersOf, type Operation } from './operations.js';

interface Parameter {
  name: string;
  location: string;
  node: Mapping;
  schema: unknown;
  isRequired: boolean;
  /** The media type, when the value is a document of its own. */
  mediaType?: string;
  style: string;
  explodes: boolean;
}

/** OpenAPI describes these elsewhere, and says to ignore a parameter for them. */
const IGNORED_HEADERS = new Set(['accept', 'content-type', 'authorization']);
const SWAGGER_STYLES: Record<string, string> = { ssv: 'spaceDelimited', pipes: 'pipeDelimited', tsv: 'tabDelimited' };

function readParameter(scope: Scope, node: Mapping, name: string, location: string): Parameter {
  const [mediaType, media] = [...contentOf(scope.links, node)][0] ?? [];
  // In Swagger 2.0 a parameter is its own schema.
  const isOwnSchema = node.schema === undefined && node.type !== undefined;
  const usualStyle = location === 'query' || location === 'cookie' ? 'form' : 'simple';
  const style = textOf(node.style) ?? SWAGGER_STYLES[String(node.collectionFormat)] ?? usualStyle;
  const explodes = isOwnSchema ? node.collectionFormat === 'multi' : (node.explode ?? style === 'form') === true;
  const schema = isOwnSchema ? node : (node.schema ?? media?.schema);
  return {
    name,
    location,
    node,
    schema,
    isRequired: node.required === true || location === 'path',
    mediaType,
    style,
    explodes,
  };
}

const shapeOf = (scope: Scope, { schema }: Parameter): Shape => scope.schemas.shapes.of([schema]);

/** An exploded object is sent as one parameter for each of its properties. */
function spread(scope: Scope, parameter: Parameter): Parameter[] {
  const shape = shapeOf(scope, parameter);
  const names = keysOf(shape, 'properties');
  if (parameter.style !== 'form' || !parameter.explodes || parameter.mediaType || names.length === 0)
    return [parameter];
  return names.map((name) => {
    const schemas = entriesFor(shape, 'properties', name);
    const schema = schemas.length === 1 ? schemas[0] : { allOf: schemas };
    return { ...parameter, name, schema, isRequired: requiredOf(shape).has(name) };
  });
}

function parameterTable(scope: Scope, operation: Operation): Map<string, Parameter> {
  const table = new Map<string, Parameter>();
  const inRoute = namesInRoute(operation.route);
  for (const node of parametersOf(scope.links, operation)) {
    const location = String(node.in);
    if (location === 'body' || location === 'formData') continue;
    for (const parameter of spread(scope, readParameter(scope, node, String(node.name), location))) {
      const { name } = parameter;
      const key =
        location === 'header'
          ? name.toLowerCase()
          : location === 'path' && inRoute.includes(name)
            ? inRoute.indexOf(name)
            : name;
      if (location !== 'header' || !IGNORED_HEADERS.has(String(key)) || parameter.isRequired)
        table.set(`${location} ${key}`, parameter);
    }
  }
  return table;
}

const subjectOf = ({ location, name }: Parameter): string =>
  `The ${location === 'header' ? 'header' : `${location} parameter`} ${code(name)}`;

function compareSerialization(scope: Scope, was: Parameter, is: Parameter): void {
  const isComposite = (parameter: Parameter): boolean => {
    const types = typesOf(shapeOf(scope, parameter));
    return types.includes('array') || types.includes('object');
  };
  const bothComposite = isComposite(was) && isComposite(is);
  const formOf = ({ mediaType, style, explodes }: Parameter): string => {
    if (mediaType) return mediaType;
    if (!bothComposite) return style === 'label' || style === 'matrix' ? style : 'plain';
    const isSameEitherWay =
      style === 'deepObject' || (style === 'simple' && !typesOf(shapeOf(scope, is)).includes('object'));
    return explodes && !isSameEitherWay ? `${style}, exploded` : style;
  };
  const place = { node: is.node };
  if (formOf(was) !== formOf(is)) {
    scope.noteDirected(
      'serialization-changed',
      `${subjectOf(is)} is now written as ${code(formOf(is))}, not ${code(formOf(was))}.`,
      place,
    );
  }
  if (was.node.allowEmptyValue === true && is.node.allowEmptyValue !== true) {
    scope.noteDirected('constraint-added', `${subjectOf(is)} can no longer be empty.`, place);
  }
}

function compareParameter(scope: Scope, was: Parameter, is: Parameter): void {
  const { node } = is;
  if (scope.links.same(was.node, node)) return;
  if (was.isRequired !== is.isRequired) {
    const message = `${subjectOf(is)} is now ${is.isRequired ? 'required' : 'optional'}.`;
    scope.noteDirected(is.isRequired ? 'became-required' : 'became-optional', message, { node, key: 'required' });
  }
  if (node.deprecated === true && was.node.deprecated !== true)
    scope.note('deprecated', `${subjectOf(is)} is now deprecated.`, { node, key: 'deprecated' });
  compareSerialization(scope, was, is);

  const [before, after] = [shapeOf(scope, was), shapeOf(scope, is)];
  // One value reads as a list of one.
  const becameList =
    scope.direction === 'input' &&
    !is.mediaType &&
    typesOf(after)
      .filter((type) => type !== 'null')
      .join() === 'array' &&
    !typesOf(before).some((type) => type === 'array' || type === 'object') &&
    valuesOf(after, 'minItems').every((least) => Number(least) <= 1);
  if (becameList) scope.noteDirected('type-widened', `${subjectOf(is)} now takes a list.`, { node });
  const schema = becameList ? itemSchemas(after, 0)[0] : is.schema;
  scope.compareSchemas(
    was.schema,
    schema,
    is.name,
    { node },
    { asText: !is.mediaType?.includes('json'), isOptionalParameter: !is.isRequired },
  );
}

function compareTables(
  scope: Scope,
  before: Map<string, Parameter>,
  after: Map<string, Parameter>,
  parent: DocumentPosition,
): void {
  // The route alone decides which path parameters there are.
  const isInRoute = (key: string): boolean => /^path \d+$/.test(key);
  eachPair(before, after, {
    kept: (was, is) => compareParameter(scope, was, is),
    removed(was, key) {
      if (!isInRoute(key))
        scope.noteDirected(
          was.isRequired ? 'required-parameter-removed' : 'parameter-removed',
          `${subjectOf(was)} was removed.`,
          parent,
        );
    },
    added(is, key) {
      if (isInRoute(key))
        return scope.compareSchemas({ type: 'string' }, is.schema, is.name, { node: is.node }, { asText: true });
      const message = `${subjectOf(is)} was added${is.isRequired ? ', and is required' : ''}.`;
      scope.noteDirected(is.isRequired ? 'required-parameter-added' : 'parameter-added', message, { node: is.node });
    },
  });
}

export function compareParameters(scope: Scope, before: Operation, after: Operation): void {
  const written = ({ route, item, node }: Operation): unknown[] => [route, item.parameters, node.parameters];
  if (written(before).every((part, index) => scope.links.same(part, written(after)[index]))) return;
  compareTables(scope, parameterTable(scope, before), parameterTable(scope, after), {
    node: after.node,
    key: 'parameters',
  });
}

export function compareResponseHeaders(scope: Scope, before: Mapping, after: Mapping): void {
  const headersOf = (response: Mapping): Map<string, Parameter> =>
    new Map(
      Object.entries(mappingOf(response.headers))
        .filter(([name]) => name.toLowerCase() !== 'content-type')
        .map(([name, node]) => [
          name.toLowerCase(),
          readParameter(scope, scope.links.resolve(node) ?? {}, name, 'header'),
        ]),
    );
  compareTables(scope, headersOf(before), headersOf(after), { node: after, key: 'headers' });
}
