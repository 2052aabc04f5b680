import { code, type FoundChange } from '../change.js';
import { Comparison } from '../documents/comparison.js';
import { isMapping, mappingOf, member, textOf, type Mapping } from '../documents/values.js';
import { namesInRoute, withoutNames } from '../openapi/operations.js';
import { eachPair } from '../pairs.js';
import { Scope } from '../schema/scope.js';
import type { ContractPair } from '../source.js';
import { channelsOf, type Channel, type Flow, type Message } from './operations.js';

/** Pairs by each of the keys in turn, and returns the pairs with what is left of both lists. */
function pairUp<T>(
  before: T[],
  after: T[],
  keys: ((item: T) => unknown)[],
): { pairs: [T, T][]; removed: T[]; added: T[] } {
  const [removed, added] = [new Set(before), new Set(after)];
  const pairs: [T, T][] = [];
  for (const keyOf of keys) {
    const candidates = new Map([...added].reverse().map((item) => [keyOf(item), item]));
    for (const item of removed) {
      const match = keyOf(item) === undefined ? undefined : candidates.get(keyOf(item));
      if (match === undefined || !added.delete(match)) continue;
      removed.delete(item);
      pairs.push([item, match]);
    }
  }
  return { pairs, removed: [...removed], added: [...added] };
}

function schemaOf(scope: Scope, { fields }: Message, part: string): { schema: unknown; isJsonSchema: boolean } {
  const wrapper = scope.links.resolve(fields[part]);
  const isWrapped = wrapper?.schemaFormat !== undefined;
  const format = textOf(isWrapped ? wrapper.schemaFormat : part === 'payload' ? fields.schemaFormat : undefined);
  return {
    schema: isWrapped ? wrapper.schema : fields[part],
    isJsonSchema: !format || /asyncapi|openapi|schema\+/.test(format),
  };
}

function compareBindings(scope: Scope, before: Mapping, after: Mapping, node: Mapping, subject: string): void {
  for (const key of ['bindings', 'correlationId']) {
    const [was, is] = [scope.links.resolve(before[key]), scope.links.resolve(after[key])];
    if (was && !scope.links.same(was, is))
      scope.note('binding-changed', `${subject} changed its ${code(key)}.`, { node, key });
  }
}

function compareMessage(scope: Scope, before: Message, after: Message): void {
  const { node, name } = after;
  const subject = name ? `The message ${code(name)}` : 'The message';
  const [oldType, newType] = [before.fields.contentType, after.fields.contentType];
  if (oldType && newType && oldType !== newType) {
    scope.noteDirected('serialization-changed', `${subject} changed from ${code(oldType)} to ${code(newType)}.`, {
      node,
      key: 'contentType',
    });
  }
  compareBindings(scope, before.fields, after.fields, node, subject);
  for (const key of ['payload', 'headers']) {
    const [was, is] = [schemaOf(scope, before, key), schemaOf(scope, after, key)];
    if (was.isJsonSchema && is.isJsonSchema) {
      const empty = key === 'headers' ? { type: 'object' } : undefined;
      scope.compareSchemas(
        was.schema ?? (is.schema && empty),
        is.schema ?? (was.schema && empty),
        name ? `${name}.${key}` : key,
        { node, key },
      );
    } else if (!scope.links.same(was.schema, is.schema)) {
      scope.note('not-checked', `${subject} changed its ${key}, in a schema format that is not compared.`, {
        node,
        key,
      });
    }
  }
}

function compareFlow(scope: Scope, before: Flow, after: Flow): void {
  const { pairs, removed, added } = pairUp(before.messages, after.messages, [({ name }) => name]);
  // A name is not on the wire, so a message that is alike, or the only one left, has been renamed.
  for (const was of removed.slice()) {
    const isLast = removed.length === 1 && added.length === 1;
    const index = isLast ? 0 : added.findIndex((is) => scope.links.same(was.fields.payload, is.fields.payload));
    if (index < 0) continue;
    pairs.push([was, added.splice(index, 1)[0]!]);
    removed.splice(removed.indexOf(was), 1);
  }
  for (const [was, is] of pairs) compareMessage(scope, was, is);
  const subject = ({ name }: Message): string => (name ? `The message ${code(name)}` : 'A message');
  for (const message of removed)
    scope.noteDirected('message-removed', `${subject(message)} was removed.`, { node: after.node });
  for (const message of added)
    scope.noteDirected('message-added', `${subject(message)} was added.`, { node: message.node });
  compareBindings(scope, before.node, after.node, after.node, 'The operation');
}

function compareChannel(scope: Scope, before: Channel, after: Channel): void {
  const { node, address } = after;
  if (withoutNames(before.address) !== withoutNames(address)) {
    scope.note('channel-address-changed', `The channel ${code(before.address)} moved to ${code(address)}.`, {
      node,
      key: 'address',
    });
  }
  compareBindings(scope, before.node, node, node, `The channel ${code(address)}`);
  const parameterOf = (channel: Channel, index: number): unknown => {
    const parameter = scope.links.resolve(member(channel.node.parameters, namesInRoute(channel.address)[index] ?? ''));
    return parameter?.schema ?? { allOf: [parameter, { type: 'string' }] };
  };
  namesInRoute(address).forEach((name, index) =>
    scope.compareSchemas(parameterOf(before, index), parameterOf(after, index), name, { node }, { asText: true }),
  );

  eachPair(before.flows, after.flows, {
    kept: (was, is) => compareFlow(scope.within(is.name, is.direction), was, is),
    removed: ({ name }) => scope.note('operation-removed', `${code(name)} was removed.`, { node }),
    added: (flow) => scope.note('operation-added', `${code(flow.name)} was added.`, { node: flow.node }),
  });
}

export async function compareAsyncApi(pair: ContractPair): Promise<FoundChange[]> {
  const comparison = await Comparison.open(pair, (root) =>
    isMapping(root) && /^[23]\b/.test(String(root.asyncapi))
      ? undefined
      : 'It is not an AsyncAPI document of version 2 or 3.',
  );
  const scope = new Scope(comparison);
  const [before, after] = [mappingOf(comparison.before.root), mappingOf(comparison.after.root)];
  const { pairs, removed, added } = pairUp(channelsOf(scope.links, before), channelsOf(scope.links, after), [
    ({ id, address }) => `${id} ${address}`,
    ({ address }) => withoutNames(address),
    ({ id }) => id,
  ]);
  for (const [was, is] of pairs) compareChannel(scope, was, is);
  for (const { address } of removed)
    scope.note('channel-removed', `The channel ${code(address)} was removed.`, { node: after, key: 'channels' });
  for (const { address, node } of added)
    scope.note('channel-added', `The channel ${code(address)} was added.`, { node });
  for (const name of Object.keys(mappingOf(before.servers)).filter((each) => !member(after.servers, each))) {
    scope.note('server-removed', `The server ${code(name)} is no longer listed.`, { node: after, key: 'servers' });
  }
  return comparison.changes();
}
