import { createHash } from 'node:crypto';
import { isDeepStrictEqual } from 'node:util';
import type { IPublishPacket } from 'mqtt';
import { unlessAborted } from '@/lib/abort';
import type { JsonObject } from '@/lib/json';
import type { WatchFaults } from '@/model/devices/watches';
import { messageOf } from '@/model/errors';
import type { MqttConnection } from './connect';
import type { MqttQos, MqttWatch } from './definition/mqtt-broker';
import { matchesFilter } from './definition/topics';

interface Wish {
  qos: MqttQos;
  /** The broker names it in each message, which tells apart the copies that overlapping filters bring. */
  identifier: number;
  watchers: string[];
  /** Those for whom the retained messages are news. */
  newcomers: string[];
}

/** The same on every connection, as messages that the broker has kept bear it. */
function identifierOf(filter: string): number {
  return (createHash('sha256').update(filter).digest().readUInt32BE() >>> 5) + 1;
}

/** Keeps a session's subscriptions in step with the watches, and tells whose each message is. */
export class Subscriptions {
  private watches: Record<string, MqttWatch> = {};
  private wishes = new Map<string, Wish>();
  private readonly granted = new Map<string, MqttQos>();
  private readonly refused = new Set<string>();

  /** The memory holds the filters that the broker's session may have, since it outlives this connection. */
  constructor(private readonly memory: JsonObject) {}

  want(watches: Record<string, MqttWatch>): void {
    const wishes = new Map<string, Wish>();
    for (const [id, watch] of Object.entries(watches)) {
      const isNewcomer = watch.includeRetained && !isDeepStrictEqual(watch, this.watches[id]);
      for (const filter of new Set(watch.topics)) {
        const wish = wishes.get(filter) ?? {
          qos: 0,
          identifier: identifierOf(filter),
          watchers: [],
          newcomers: [],
        };
        wishes.set(filter, wish);
        wish.qos = Math.max(wish.qos, watch.qos) as MqttQos;
        wish.watchers.push(id);
        if (isNewcomer) wish.newcomers.push(id);
      }
    }
    for (const [filter, wish] of wishes) {
      const earlier = this.wishes.get(filter);
      // Subscribing again is what brings the retained messages. Those of the last time may still be on their way.
      if (wish.newcomers.length > 0) this.granted.delete(filter);
      else if (wish.qos === earlier?.qos) wish.newcomers = earlier.newcomers;
    }
    this.watches = watches;
    this.wishes = wishes;
  }

  watchersOf({ topic, retain, properties }: IPublishPacket): string[] {
    const named = [properties?.subscriptionIdentifier ?? []].flat();
    return [...this.wishes].flatMap(([filter, wish]) => {
      if (!matchesFilter(filter, topic) || (named.length > 0 && !named.includes(wish.identifier))) return [];
      // A watch whose own filters overlap takes only the copy for the first of them.
      const isFirst = (id: string): boolean =>
        this.watches[id]?.topics.find((each) => !this.refused.has(each) && matchesFilter(each, topic)) ===
        filter;
      return (retain ? wish.newcomers : wish.watchers).filter(isFirst);
    });
  }

  async sync({ client, greeting, ended }: MqttConnection): Promise<WatchFaults> {
    const { wishes, memory, granted, refused } = this;
    const takesIdentifiers =
      client.options.protocolVersion === 5 && greeting.properties?.subscriptionIdentifiersAvailable !== false;
    const faults: WatchFaults = {};
    const stale = ((memory.filters ?? []) as string[]).filter((filter) => !wishes.has(filter));
    memory.filters = [...stale, ...wishes.keys()];

    for (const [filter, { qos, identifier, watchers }] of wishes) {
      if (granted.get(filter) === qos) continue;
      const properties = takesIdentifiers && { properties: { subscriptionIdentifier: identifier } };
      try {
        await unlessAborted(client.subscribeAsync([filter], { qos, ...properties }), ended);
        granted.set(filter, qos);
        refused.delete(filter);
      } catch (error) {
        ended.throwIfAborted();
        refused.add(filter);
        const reason = messageOf(error).replace('Subscribe error: ', '');
        for (const id of watchers)
          faults[id] ??= `The broker refused the subscription to "${filter}": ${reason}.`;
      }
    }
    for (const filter of stale) {
      await unlessAborted(client.unsubscribeAsync(filter), ended);
      granted.delete(filter);
      refused.delete(filter);
    }
    memory.filters = [...wishes.keys()];
    return faults;
  }
}
