// Reads AsyncAPI 2 and 3 into one form, so that a move from one to the other is compared too.
import type { Links } from '../documents/links.js';
import { isMapping, listOf, mappingOf, textOf, withoutExtensions, type Mapping } from '../documents/values.js';
import type { Direction } from '../rules.js';

export interface Message {
  name?: string;
  node: Mapping;
  /** With its traits applied. */
  fields: Mapping;
}

/** All that the application sends to one channel, or all that it receives from it. */
export interface Flow {
  name: string;
  direction: Direction;
  node: Mapping;
  messages: Message[];
}

export interface Channel {
  id: string;
  address: string;
  node: Mapping;
  flows: Map<string, Flow>;
}

function readMessage(links: Links, written: unknown, root: Mapping, key?: string): Message[] {
  const node = links.resolve(written);
  if (!node) return [];
  if (Array.isArray(node.oneOf)) return node.oneOf.flatMap((each) => readMessage(links, each, root));
  const traits = listOf(node.traits).map((trait) => links.resolve(trait));
  const fields = Object.assign({ contentType: root.defaultContentType }, ...traits, node) as Mapping;
  const name = textOf(fields.name ?? fields.messageId) ?? key ?? links.of(mappingOf(written))?.name;
  return [{ name, node, fields }];
}

function addFlow(channel: Channel, verb: string, direction: Direction, node: Mapping, messages: Message[]): void {
  const flow = channel.flows.get(verb) ?? { name: `${verb} ${channel.address}`, direction, node, messages: [] };
  flow.messages.push(...messages.filter((message) => !flow.messages.some((known) => known.node === message.node)));
  channel.flows.set(verb, flow);
}

function addVersion3Flows(links: Links, root: Mapping, channels: Channel[]): void {
  const byNode = new Map(channels.map((channel) => [channel.node, channel]));
  const messagesOf = (channel: Channel, holder: Mapping): Message[] =>
    Array.isArray(holder.messages)
      ? holder.messages.flatMap((message) => readMessage(links, message, root))
      : withoutExtensions(channel.node.messages).flatMap(([key, message]) => readMessage(links, message, root, key));

  for (const operation of withoutExtensions(root.operations)
    .map(([, written]) => links.resolve(written))
    .filter(isMapping)) {
    const channel = byNode.get(links.resolve(operation.channel)!);
    if (!channel) continue;
    const sends = operation.action === 'send';
    addFlow(channel, sends ? 'send' : 'receive', sends ? 'output' : 'input', operation, messagesOf(channel, operation));
    const reply = links.resolve(operation.reply);
    if (!reply) continue;
    const replyChannel = byNode.get(links.resolve(reply.channel)!) ?? channel;
    addFlow(
      channel,
      sends ? 'receive reply to' : 'send reply to',
      sends ? 'input' : 'output',
      reply,
      messagesOf(replyChannel, reply),
    );
  }
  // With no operation to say who sends, a channel's messages must hold in both directions.
  for (const channel of root.operations === undefined ? channels : []) {
    addFlow(channel, 'send', 'output', channel.node, messagesOf(channel, {}));
    addFlow(channel, 'receive', 'input', channel.node, messagesOf(channel, {}));
  }
}

export function channelsOf(links: Links, root: Mapping): Channel[] {
  const channels = withoutExtensions(root.channels).map(([id, written]): Channel => {
    const node = links.resolve(written) ?? {};
    return { id, address: textOf(node.address) ?? id, node, flows: new Map() };
  });
  if (!String(root.asyncapi).startsWith('2')) {
    addVersion3Flows(links, root, channels);
    return channels;
  }
  for (const channel of channels) {
    // Version 2 speaks of what clients do: they subscribe to what the application sends.
    const [sent, received] = [links.resolve(channel.node.subscribe), links.resolve(channel.node.publish)];
    if (sent) addFlow(channel, 'send', 'output', sent, readMessage(links, sent.message, root));
    if (received) addFlow(channel, 'receive', 'input', received, readMessage(links, received.message, root));
  }
  return channels;
}
