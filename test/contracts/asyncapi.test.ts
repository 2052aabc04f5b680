import { describe, expect, it } from 'vitest';
import { compareDocuments, object, text, verdicts } from './support.js';

const optional = object({ id: text });
const required = object({ id: text }, { required: ['id'] });
const two = (verb: string, message: object) => ({
  asyncapi: '2.6.0',
  channels: { 'loans/{id}': { [verb]: { message } } },
});
const three = (action: string, messages: object, address = 'loans/{loan}') => ({
  asyncapi: '3.0.0',
  channels: { loans: { address, messages } },
  operations: { act: { action, channel: { $ref: '#/channels/loans' } } },
});
const replying = (payload: object) => ({
  asyncapi: '3.0.0',
  channels: { ask: { messages: {} }, answer: { messages: { Answer: { payload } } } },
  operations: {
    ask: { action: 'receive', channel: { $ref: '#/channels/ask' }, reply: { channel: { $ref: '#/channels/answer' } } },
  },
});
const avro = (type: string) => ({ schemaFormat: 'application/vnd.apache.avro;version=1.9.0', payload: { type } });
const due = { Due: { payload: required } };

describe('AsyncAPI', () => {
  it.each<[string, object, object, string[]]>([
    [
      'a promise dropped by the sender',
      two('subscribe', { payload: required }),
      two('subscribe', { payload: optional }),
      ['breaking output-became-optional'],
    ],
    [
      'a demand dropped by the receiver',
      two('publish', { payload: required }),
      two('publish', { payload: optional }),
      ['safe input-became-optional'],
    ],
    [
      'a new demand of the receiver',
      three('receive', { Due: { payload: optional } }),
      three('receive', due),
      ['breaking input-became-required'],
    ],
    ['a promise dropped from a reply', replying(required), replying(optional), ['breaking output-became-optional']],
    ['a move from version 2 to 3', two('subscribe', { payload: required }), three('send', due), []],
    ['a renamed message', three('send', due), three('send', { Late: due.Due }), []],
    [
      'a message no longer taken',
      three('receive', { ...due, Paid: { payload: text } }),
      three('receive', due),
      ['breaking input-message-removed'],
    ],
    [
      'a turned operation',
      three('send', due),
      three('receive', due),
      ['breaking operation-removed', 'safe operation-added'],
    ],
    ['a new address', three('send', due), three('send', due, 'lending/{loan}'), ['breaking channel-address-changed']],
    ['a removed channel', two('publish', {}), { asyncapi: '2.6.0', channels: {} }, ['breaking channel-removed']],
    [
      'a header demanded by a trait',
      two('publish', {}),
      two('publish', { traits: [{ headers: required }] }),
      ['breaking input-required-property-added'],
    ],
    ['a changed Avro payload', two('publish', avro('int')), two('publish', avro('long')), ['risky not-checked']],
  ])('judges %s', async (_, before, after, expected) => {
    expect(verdicts(await compareDocuments('asyncapi', before, after))).toEqual(expected);
  });
});
