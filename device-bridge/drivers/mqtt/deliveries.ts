import { hash, randomUUID } from 'node:crypto';
import type { JsonObject } from '@/lib/json';
import type { Publication } from './inbound';

/** A stretch of packet ids, within which each stands for one message. */
type Span = { id: string; from: number };

type Notes = { spans?: Span[]; reusesPacketIds?: boolean };

/** The messages whose packet ids the broker may not use again yet, by those ids. They outlive a connection. */
type InFlight = Map<number, { content: string; stored: Promise<void> }>;

export const createInFlight = (): InFlight => new Map();

const PACKET_IDS = 65_535;
const SPAN_LENGTH = 4_096;
// With those in flight, they cover less than all packet ids, so an id that has come round again is in none of them.
const MAX_SPANS = 8;
export const MAX_IN_FLIGHT = 4 * SPAN_LENGTH;

function offsetIn({ from }: Span, packetId: number): number {
  return (packetId - from + PACKET_IDS) % PACKET_IDS;
}

/**
 * Tells a message that a broker sends again from one that only looks the same. MQTT gives a message no id: it has a
 * flag for a second delivery, and a packet id that is used again in time. So the device's memory notes the latest
 * spans of packet ids, and the event's id is made from the span, which holds over a restart of the bridge.
 */
export class Deliveries {
  private current: { span: Span; lastOffset: number } | undefined;
  private readonly notes: Notes;

  constructor(
    memory: JsonObject,
    private readonly inFlight: InFlight,
  ) {
    this.notes = memory as Notes;
  }

  /** A broker that has restarted may count from an earlier packet id, so each connection begins a span. */
  beginSession(isResumed: boolean): void {
    this.current = undefined;
    if (isResumed) return;
    this.inFlight.clear();
    delete this.notes.spans;
    delete this.notes.reusesPacketIds;
  }

  /** Stores a message under an id that is the same for each of its deliveries, unless that is under way. */
  take(message: Publication, store: (eventId: string) => Promise<void>): Promise<void> {
    const { messageId: packetId = 0, topic, payload, dup } = message;
    const content = hash('sha256', Buffer.concat([Buffer.from(`${topic}\0`), payload]), 'base64url');
    const earlier = this.inFlight.get(packetId);
    if (dup && earlier?.content === content) return earlier.stored;
    const stored = store(`${this.spanOf(packetId, dup)?.id ?? randomUUID()}.${packetId}.${content}`);
    this.inFlight.set(packetId, { content, stored });
    stored.catch(() => this.free(packetId));
    return stored;
  }

  free(packetId: number): void {
    this.inFlight.delete(packetId);
  }

  /** None for a broker that does not count upwards. There a second run is better than a new message taken for an old. */
  private spanOf(packetId: number, isRepeat: boolean): Span | undefined {
    const { notes, current } = this;
    if (notes.reusesPacketIds) return undefined;
    const spans = notes.spans ?? [];
    const known = isRepeat && spans.findLast((span) => offsetIn(span, packetId) < SPAN_LENGTH);
    if (known) return known;

    const offset = current ? offsetIn(current.span, packetId) : SPAN_LENGTH;
    if (current && offset <= current.lastOffset) {
      notes.reusesPacketIds = true;
      return undefined;
    }
    if (current && offset < SPAN_LENGTH) {
      current.lastOffset = offset;
      return current.span;
    }
    const span = { id: randomUUID(), from: packetId };
    notes.spans = [...spans, span].slice(-MAX_SPANS);
    this.current = { span, lastOffset: 0 };
    return span;
  }
}
