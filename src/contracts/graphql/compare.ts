import {
  Kind,
  print,
  valueFromASTUntyped,
  type ASTNode,
  type ConstDirectiveNode,
  type DirectiveDefinitionNode,
  type FieldDefinitionNode,
  type InputValueDefinitionNode,
  type NameNode,
  type TypeNode,
} from 'graphql';
import { code, plainChange, type FoundChange } from '../change.js';
import { canonical } from '../documents/values.js';
import { eachPair, keyedBy } from '../pairs.js';
import type { PlainRule } from '../rules.js';
import { loadBoth, type ContractPair } from '../source.js';
import { loadSchema, locationOf, type GraphqlSchema, type GraphqlType } from './schema.js';

type Input = InputValueDefinitionNode;
type Directed = { directives?: readonly ConstDirectiveNode[] };

const USUAL_ROOTS = { query: 'Query', mutation: 'Mutation', subscription: 'Subscription' };

const byName = <T extends { name: NameNode }>(nodes: readonly T[] = []): Map<string, T> =>
  keyedBy(nodes, ({ name }) => name.value);
const has = ({ directives = [] }: Directed, directive: string): boolean =>
  directives.some(({ name }) => name.value === directive);
const isRequired = ({ type, defaultValue }: Input): boolean => type.kind === Kind.NON_NULL_TYPE && !defaultValue;
const defaultOf = ({ defaultValue }: Input): string => canonical(defaultValue && valueFromASTUntyped(defaultValue));

/** Whether every value of `narrow` is one of `wide`. */
function isWithin(narrow: TypeNode, wide: TypeNode): boolean {
  if (narrow.kind === Kind.NON_NULL_TYPE)
    return isWithin(narrow.type, wide.kind === Kind.NON_NULL_TYPE ? wide.type : wide);
  if (narrow.kind === Kind.LIST_TYPE) return wide.kind === Kind.LIST_TYPE && isWithin(narrow.type, wide.type);
  return wide.kind === Kind.NAMED_TYPE && wide.name.value === narrow.name.value;
}

const namedIn = (type: TypeNode): string => (type.kind === Kind.NAMED_TYPE ? type.name.value : namedIn(type.type));

class SchemaChanges {
  readonly found: FoundChange[] = [];
  /** The types that some field returns. A new value of any other enum surprises nobody. */
  private readonly returned: Set<string>;

  constructor(
    after: GraphqlSchema,
    private readonly pair: ContractPair,
  ) {
    const outputs = [...after.types.values()].filter(({ kind }) => kind !== 'input');
    this.returned = new Set(outputs.flatMap(({ fields }) => fields.map(({ type }) => namedIn(type))));
  }

  note(rule: PlainRule, message: string, node?: ASTNode): void {
    this.found.push(plainChange(rule, message, node ? locationOf(node) : { path: this.pair.after.paths[0]!, line: 1 }));
  }

  /** The parent of a definition is its file. When both sides are one file, it goes by its new name. */
  noteGone(rule: PlainRule, message: string, old: ASTNode): void {
    const { before, after } = this.pair;
    const path = before.paths.length + after.paths.length === 2 ? after.paths[0]! : locationOf(old).path;
    this.found.push(plainChange(rule, message, { path, line: 1 }));
  }

  private compareDeprecation(name: string, was: Directed, is: Directed & ASTNode): void {
    if (has(is, 'deprecated') && !has(was, 'deprecated'))
      this.note('deprecated', `${code(name)} is now deprecated.`, is);
  }

  private compareInput(name: string, was: Input, is: Input): void {
    const retyped = `${code(name)} changed from ${code(print(was.type))} to ${code(print(is.type))}.`;
    if (!isWithin(was.type, is.type)) this.note('graphql-input-type-changed', retyped, is);
    else if (print(was.type) !== print(is.type)) this.note('graphql-type-changed-safely', retyped, is);

    if (was.defaultValue && isRequired(is))
      this.note('graphql-input-required', `${code(name)} lost its default, so it is now required.`, is);
    else if (defaultOf(was) !== defaultOf(is) && !isRequired(was)) {
      const shown = ({ defaultValue }: Input): string => (defaultValue ? code(print(defaultValue)) : 'none');
      this.note(
        'graphql-default-changed',
        `The default of ${code(name)} changed from ${shown(was)} to ${shown(is)}.`,
        is,
      );
    }
    this.compareDeprecation(name, was, is);
  }

  private compareInputs(
    before: readonly Input[] | undefined,
    after: readonly Input[] | undefined,
    parent: ASTNode,
    nameOf: (key: string) => string,
  ): void {
    eachPair(byName(before), byName(after), {
      kept: (was, is, key) => this.compareInput(nameOf(key), was, is),
      removed: (_, key) => this.note('graphql-input-removed', `${code(nameOf(key))} was removed.`, parent),
      added: (is, key) =>
        isRequired(is)
          ? this.note('graphql-input-required', `${code(nameOf(key))} was added, and is required.`, is)
          : this.note('graphql-added', `${code(nameOf(key))} was added.`, is),
    });
  }

  private compareField(name: string, was: FieldDefinitionNode, is: FieldDefinitionNode): void {
    if (print(was.type) !== print(is.type)) {
      const rule = isWithin(is.type, was.type) ? 'graphql-type-changed-safely' : 'graphql-field-type-changed';
      this.note(rule, `${code(name)} changed from ${code(print(was.type))} to ${code(print(is.type))}.`, is);
    }
    this.compareInputs(was.arguments, is.arguments, is, (argument) => `${name}(${argument}:)`);
    this.compareDeprecation(name, was, is);
  }

  compareType(was: GraphqlType, is: GraphqlType): void {
    const { name, kind, node } = is;
    if (was.kind !== kind)
      return this.note(
        'graphql-type-kind-changed',
        `${code(name)} changed from ${code(was.kind)} to ${code(kind)}.`,
        node,
      );
    if (has(is, 'oneOf') && !has(was, 'oneOf'))
      this.note('graphql-input-type-changed', `${code(name)} now takes exactly one field.`, node);

    const verb = kind === 'enum' || kind === 'union' ? 'includes' : 'implements';
    const canSurprise = kind !== 'enum' || this.returned.has(name);
    eachPair(byName(was.members), byName(is.members), {
      kept: (old, now, key) => 'directives' in now && this.compareDeprecation(`${name}.${key}`, old as Directed, now),
      removed: (_, key) => this.note('graphql-member-removed', `${code(name)} no longer ${verb} ${code(key)}.`, node),
      added: (now, key) =>
        this.note(
          canSurprise ? 'graphql-member-added' : 'graphql-added',
          `${code(name)} now ${verb} ${code(key)}.`,
          now,
        ),
    });

    if (kind === 'input')
      return this.compareInputs(was.fields as Input[], is.fields as Input[], node, (key) => `${name}.${key}`);
    eachPair(byName(was.fields as FieldDefinitionNode[]), byName(is.fields as FieldDefinitionNode[]), {
      kept: (old, now, key) => this.compareField(`${name}.${key}`, old, now),
      removed: (_, key) => this.note('graphql-field-removed', `${code(`${name}.${key}`)} was removed.`, node),
      added: (now, key) => this.note('graphql-added', `${code(`${name}.${key}`)} was added.`, now),
    });
  }

  compareDirective(name: string, was: DirectiveDefinitionNode, is: DirectiveDefinitionNode): void {
    this.compareInputs(was.arguments, is.arguments, is, (argument) => `${name}(${argument}:)`);
    if (was.repeatable && !is.repeatable)
      this.note('graphql-directive-removed', `${code(name)} can no longer be repeated.`, is);
    for (const { value } of was.locations.filter((old) => !is.locations.some((now) => now.value === old.value))) {
      this.note('graphql-directive-removed', `${code(name)} can no longer be used on ${code(value)}.`, is);
    }
  }
}

function rootOf({ roots, types }: GraphqlSchema, operation: string, usual: string): string | undefined {
  if (roots.size > 0) return roots.get(operation)?.name.value;
  return types.has(usual) ? usual : undefined;
}

export async function compareGraphql(pair: ContractPair): Promise<FoundChange[]> {
  const [before, after] = await loadBoth(pair.before, pair.after, loadSchema);
  const changes = new SchemaChanges(after, pair);
  eachPair(before.types, after.types, {
    kept: (was, is) => changes.compareType(was, is),
    removed: ({ name, node }) => changes.noteGone('graphql-type-removed', `The type ${code(name)} was removed.`, node),
    added: ({ name, node }) => changes.note('graphql-added', `The type ${code(name)} was added.`, node),
  });
  eachPair(before.directives, after.directives, {
    kept: (was, is, name) => changes.compareDirective(`@${name}`, was, is),
    removed: (was, name) => changes.noteGone('graphql-directive-removed', `${code(`@${name}`)} was removed.`, was),
    added: (is, name) => changes.note('graphql-added', `${code(`@${name}`)} was added.`, is),
  });
  for (const [operation, usual] of Object.entries(USUAL_ROOTS)) {
    const was = rootOf(before, operation, usual);
    if (was && after.types.has(was) && was !== rootOf(after, operation, usual)) {
      changes.note(
        'graphql-root-changed',
        `${code(was)} is no longer the ${operation} root.`,
        after.roots.get(operation),
      );
    }
  }
  return changes.found;
}
