import type { Actor } from '@/domain/access/actor';
import { Overloaded } from '@/domain/automation/limits/overloaded';
import type { Throttle } from '@/domain/automation/limits/throttle';
import { FairQueue, type Release } from '@/lib/fair-queue';
import { Quota, type QuotaLimits } from '@/lib/quota';
import { grouped, megabytes } from '@/model/limits';

const MEGABYTE = 1024 * 1024;
const RETRY_AFTER_SECONDS = 1;

export interface GateLimits {
  requests: QuotaLimits;
  /** Of bodies that are read whole. Parsed and stored, each takes several times as much. */
  bodyBytes: QuotaLimits;
}

const GATE_LIMITS: GateLimits = {
  requests: { each: 2_000, all: 5_000 },
  bodyBytes: { each: 64 * MEGABYTE, all: 160 * MEGABYTE },
};

const NOT_YET_KNOWN = 'not yet known';
const VISITORS = 'visitors';

function serverIsFull(): Overloaded {
  return new Overloaded('whole server', 'This server is too busy', RETRY_AFTER_SECONDS);
}

function quotaIsUsed(how: string): Overloaded {
  return new Overloaded('own quota', `Your organization ${how}`, RETRY_AFTER_SECONDS);
}

/** What bounds a web server's memory, however many call it. */
export class Gate {
  readonly requests: Quota;
  readonly bodyBytes: Quota;
  readonly expansions = new FairQueue({ shared: 2, reserved: 1 });

  constructor(
    readonly throttle: Throttle,
    limits: GateLimits = GATE_LIMITS,
  ) {
    this.requests = new Quota(limits.requests);
    this.bodyBytes = new Quota(limits.bodyBytes);
  }
}

/** What one request holds of its server, until the work on it ends. That may be after its caller has gone. */
export class Ticket implements Disposable {
  private holder: string | undefined;
  private bytes = 0;
  private release: Release | undefined;

  constructor(private readonly gate: Gate) {}

  /** Before anything is looked up. */
  arrive(): void {
    if (this.gate.requests.lacks(1)) throw serverIsFull();
    this.countFor(NOT_YET_KNOWN);
  }

  /** Waits for the caller's slot. People have a quota apart from programs, so that they can get in to stop a flood. */
  async enter({ organizationId, user }: Pick<Actor, 'organizationId' | 'user'>): Promise<void> {
    const { requests, throttle } = this.gate;
    const holder = user ? `people of ${organizationId}` : organizationId;
    if (requests.shortage(holder, 1) === 'own quota')
      throw quotaIsUsed(`has ${grouped(requests.limits.each)} requests open, which is the limit`);
    this.countFor(holder);
    this.release = await throttle.enter(organizationId, holder);
  }

  /** All who show no credentials have one quota between them. */
  enterAsVisitor(): void {
    if (this.gate.requests.shortage(VISITORS, 1) === 'own quota') throw serverIsFull();
    this.countFor(VISITORS);
  }

  /** Counts more of the body as being in memory. Call it only after entering. */
  hold(bytes: number): void {
    const { gate, holder = VISITORS } = this;
    const shortage = gate.bodyBytes.shortage(holder, bytes);
    if (shortage === 'own quota' && holder !== VISITORS)
      throw quotaIsUsed(`is sending more at once than the limit of ${megabytes(gate.bodyBytes.limits.each)}`);
    if (shortage) throw serverIsFull();
    gate.bodyBytes.take(holder, bytes);
    this.bytes += bytes;
  }

  /** A few bytes can become a whole body, whose size is known only then. So only a few are expanded at once. */
  expand(decompress: () => Promise<Buffer>): Promise<Buffer> {
    return this.gate.expansions.during(this.holder ?? VISITORS, undefined, async () => {
      const body = await decompress();
      this.hold(body.length);
      return body;
    });
  }

  [Symbol.dispose](): void {
    if (this.holder === undefined) return;
    this.gate.requests.giveBack(this.holder, 1);
    this.gate.bodyBytes.giveBack(this.holder, this.bytes);
    this.release?.();
  }

  private countFor(holder: string): void {
    if (this.holder !== undefined) this.gate.requests.giveBack(this.holder, 1);
    this.gate.requests.take(holder, 1);
    this.holder = holder;
  }
}
