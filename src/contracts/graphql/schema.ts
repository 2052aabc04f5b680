import {
  GraphQLError,
  Kind,
  parse,
  Source,
  type ASTNode,
  type DefinitionNode,
  type DirectiveDefinitionNode,
  type EnumValueDefinitionNode,
  type FieldDefinitionNode,
  type InputValueDefinitionNode,
  type NamedTypeNode,
  type ConstDirectiveNode,
} from 'graphql';
import type { Location } from '../change.js';
import { UnreadableContract } from '../errors.js';
import { readSources, type Version } from '../source.js';

/** A type with its extensions, which may lie in other files. */
export interface GraphqlType {
  name: string;
  kind: string;
  node: ASTNode;
  directives: ConstDirectiveNode[];
  fields: (FieldDefinitionNode | InputValueDefinitionNode)[];
  /** An enum's values, a union's types, or the interfaces that it implements. */
  members: (EnumValueDefinitionNode | NamedTypeNode)[];
}

export interface GraphqlSchema {
  types: Map<string, GraphqlType>;
  directives: Map<string, DirectiveDefinitionNode>;
  roots: Map<string, NamedTypeNode>;
}

/** The line of the name, not of the description above it. */
export function locationOf(node: ASTNode): Location {
  const { source, startToken } = ('name' in node && node.name ? node.name : node).loc!;
  return { path: source.name, line: startToken.line };
}

function definitionsIn(path: string, text: string): readonly DefinitionNode[] {
  if (text.split('\n').every((line) => line.trim() === '' || line.trim().startsWith('#'))) return [];
  try {
    return parse(new Source(text, path)).definitions;
  } catch (error) {
    if (error instanceof RangeError) throw new UnreadableContract('It nests too deeply to read.', path);
    if (!(error instanceof GraphQLError)) throw error;
    throw new UnreadableContract(
      `It is not valid GraphQL: ${error.message.replace('Syntax Error: ', '')}`,
      path,
      error.locations?.[0]?.line,
    );
  }
}

function add(schema: GraphqlSchema, node: DefinitionNode): void {
  switch (node.kind) {
    case Kind.OPERATION_DEFINITION:
    case Kind.FRAGMENT_DEFINITION:
      return;
    case Kind.DIRECTIVE_DEFINITION:
      return void schema.directives.set(node.name.value, node);
    case Kind.SCHEMA_DEFINITION:
    case Kind.SCHEMA_EXTENSION:
      return node.operationTypes?.forEach(({ operation, type }) => schema.roots.set(operation, type));
  }
  if (!node.kind.includes('Type')) return;
  const name = node.name.value;
  const kind = node.kind.replace(/(Object)?Type\w+$/, '').toLowerCase() || 'type';
  const type = schema.types.get(name) ?? { name, kind, node, directives: [], fields: [], members: [] };
  schema.types.set(name, type);
  if (node.kind.endsWith('Definition')) type.node = node;
  type.directives = type.directives.concat(node.directives ?? []);
  if ('fields' in node) type.fields = type.fields.concat(node.fields ?? []);
  if ('values' in node) type.members = type.members.concat(node.values ?? []);
  if ('types' in node) type.members = type.members.concat(node.types ?? []);
  if ('interfaces' in node) type.members = type.members.concat(node.interfaces ?? []);
}

/** Works on the syntax alone, so that part of a schema, or a subgraph with directives from elsewhere, can be compared. */
export async function loadSchema({ snapshot, paths }: Version): Promise<GraphqlSchema> {
  const schema: GraphqlSchema = { types: new Map(), directives: new Map(), roots: new Map() };
  for (const [path, text] of await readSources(snapshot, paths)) {
    for (const node of definitionsIn(path, text)) add(schema, node);
  }
  return schema;
}
