import { expect, test } from 'vitest';
import { Deliveries, MAX_IN_FLIGHT } from './deliveries';

/** A bridge that has just started. Every message has the same content. */
function start(memory, isResumed = true) {
  const deliveries = new Deliveries(memory, new Map());
  deliveries.beginSession(isResumed);
  const idOf = (messageId, dup = false) => {
    let eventId: string | undefined;
    void deliveries.take({ messageId, dup, topic: 'pulse', payload: Buffer.from('1') }, async (id) => {
      eventId = id;
    });
    return eventId;
  };
  const acknowledged = (messageId, dup = false) => {
    const id = idOf(messageId, dup);
    deliveries.free(messageId);
    return id;
  };
  return { deliveries, idOf, acknowledged };
}

test('where packet ids come round again, only a second delivery has the id of an earlier message', () => {
  const memory = {};
  const packetIdOf = (count) => (count % 65_535) + 1;
  const first = start(memory);
  const ids = Array.from({ length: 70_000 }, (_, count) => first.acknowledged(packetIdOf(count)));
  expect(new Set(ids).size).toBe(70_000);

  const second = start(structuredClone(memory));
  const resend = (from) =>
    Array.from({ length: MAX_IN_FLIGHT }, (_, count) => second.acknowledged(packetIdOf(from + count), true));
  expect(resend(70_000 - MAX_IN_FLIGHT)).toEqual(ids.slice(-MAX_IN_FLIGHT));
  // The first delivery of these was lost on its way.
  expect(new Set([...ids, ...resend(70_000)]).size).toBe(70_000 + MAX_IN_FLIGHT);
});

test('a new message is not taken for an old one when the broker begins to count anew', () => {
  const memory = {};
  const ids = [start(memory).idOf(1), start(memory).idOf(1), start(memory, false).idOf(1, true)];
  expect(new Set(ids).size).toBe(3);
});

test('with a broker that uses a packet id again at once, only what is still in flight counts as a repeat', () => {
  const { deliveries, idOf, acknowledged } = start({});
  expect(new Set([acknowledged(1), acknowledged(1), acknowledged(1, true), idOf(1)]).size).toBe(4);
  deliveries.beginSession(true);
  expect(idOf(1, true)).toBeUndefined();
});
