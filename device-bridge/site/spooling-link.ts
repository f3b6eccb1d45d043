import { EventEmitter } from 'node:events';
import type { Logger } from 'pino';
import type { JsonObject } from '@/lib/json';
import type { BridgeLink } from '@/model/devices/bridge';
import { MESSAGE_BYTES } from '@/model/devices/limits';
import type { BridgeEvent, BridgeStatus } from '@/model/devices/messages';
import { LossTally } from '../core/losses';
import type { Spool } from './spool';

const BATCH_BYTES = 64 * 1024;

interface Entry {
  event: BridgeEvent;
  text: string;
  /** Only if its device waits to hear that it is stored. */
  stored: PromiseWithResolvers<void> | undefined;
}

/**
 * The link of a site's bridge. Every event goes to the spool first, also while the broker is there, so that there
 * is one path and it is always in use. Emits `batch` and `status` when there is something new to send.
 */
export class SpoolingLink extends EventEmitter<{ batch: []; status: [] }> implements BridgeLink {
  readonly statuses = new Map<string, BridgeStatus>();
  private readonly unspooled = new LossTally();
  private batch: Entry[] = [];
  private batchBytes = 0;
  private quietUntil = 0;

  constructor(
    private readonly spool: Spool,
    private readonly log: Logger,
  ) {
    super();
  }

  send(event: BridgeEvent): void {
    this.add(event, undefined);
  }

  store(event: BridgeEvent): Promise<void> {
    const stored = Promise.withResolvers<void>();
    this.add(event, stored);
    return stored.promise;
  }

  report(deviceId: string, status: BridgeStatus): void {
    const earlier = this.statuses.get(deviceId);
    if (earlier?.online !== status.online || earlier.message !== status.message)
      this.log.info(
        { deviceId },
        `A device is ${status.online ? 'online' : 'offline'}. ${status.message ?? ''}`.trim(),
      );
    this.statuses.set(deviceId, status);
    this.emit('status');
  }

  remember(deviceId: string, memory: JsonObject): void {
    this.write(() => this.spool.note(`memory of ${deviceId}`, memory));
  }

  recall(deviceId: string): JsonObject {
    return this.spool.noted(`memory of ${deviceId}`) ?? {};
  }

  flush(): void {
    const { batch } = this;
    this.write(() => this.unspooled.drain((loss) => this.spool.noteLoss(loss)));
    if (batch.length === 0) return;
    this.batch = [];
    this.batchBytes = 0;
    const events = `[${batch.map(({ text }) => text).join()}]`;
    const isWritten = this.write(() =>
      this.spool.append(events, { sync: batch.some(({ stored }) => stored) }),
    );
    if (isWritten) this.emit('batch');
    for (const { event, stored } of batch) {
      if (isWritten) stored?.resolve();
      else if (stored) stored.reject(new Error("The site's spool cannot be written to."));
      else this.unspooled.add(event);
    }
  }

  /** A full disk must not stop the readers, whose actions still work. Says whether it was written. */
  write(change: () => void): boolean {
    try {
      change();
      return true;
    } catch (error) {
      if (Date.now() > this.quietUntil) {
        this.log.error({ err: error }, 'Could not write to the spool.');
        this.quietUntil = Date.now() + 60_000;
      }
      return false;
    }
  }

  private add(event: BridgeEvent, stored: Entry['stored']): void {
    const text = JSON.stringify(event);
    const bytes = Buffer.byteLength(text);
    if (this.batch.length === 0) setImmediate(() => this.flush());
    // The broker would refuse it every time, and all behind it would wait for ever.
    if (bytes > MESSAGE_BYTES) {
      this.unspooled.add(event);
      stored?.resolve();
    } else {
      this.batch.push({ event, text, stored });
      this.batchBytes += bytes;
      if (this.batchBytes > BATCH_BYTES) this.flush();
    }
  }
}
