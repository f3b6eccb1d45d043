import { queueForEach } from '@/lib/fair-queue';
import type { HoldUps } from '@/model/heavy-step';
import type { Pacer } from './pacer';
import { Sightings } from './sightings';

// So that fewer than one in twenty of the others' calls meet a hold-up.
const REST_PER_MS_HELD = 40;
const LOOK_AGAIN_MS = 250;
// Then its host asks again. Any longer, and Temporal would give the step to another worker as well.
const MAX_WAIT_MS = 45_000;
const FORGOTTEN_BELOW_MS = 2;

/**
 * A step with effects cannot be begun again elsewhere, so heavy expressions in its fields hold up its whole server.
 * While other organizations are at work there, a node that did so lately waits until they have had their share.
 */
export class PacedHoldUps implements HoldUps {
  private readonly lastHeldMs = new WeakMap<object, number>();
  private readonly restsUntil = new Map<string, number>();
  private readonly queue = queueForEach(1);
  private readonly working = new Sightings();

  constructor(private readonly pacer: Pacer) {}

  note(node: object, heldMs: number): void {
    this.lastHeldMs.set(node, heldMs);
  }

  turnOf(organizationId: string, node: object, given?: AbortSignal): Promise<void> | undefined {
    this.working.note(organizationId);
    if (!this.lastHeldMs.has(node)) return undefined;
    const signal = AbortSignal.any([AbortSignal.timeout(MAX_WAIT_MS), ...(given ? [given] : [])]);
    return this.queue.during(organizationId, signal, async () => {
      while (!signal.aborted && this.lastHeldMs.has(node) && this.mustRest(organizationId))
        await new Promise((resume) => setTimeout(resume, LOOK_AGAIN_MS));
      signal.throwIfAborted();
      this.admit(organizationId, node);
    });
  }

  /** Each step halves what is held against its node, unless it turns out heavy too. */
  private admit(organizationId: string, node: object): void {
    const heldMs = this.lastHeldMs.get(node);
    if (heldMs === undefined) return;
    this.restsUntil.set(organizationId, performance.now() + heldMs * REST_PER_MS_HELD);
    if (heldMs < FORGOTTEN_BELOW_MS) this.lastHeldMs.delete(node);
    else this.lastHeldMs.set(node, heldMs / 2);
  }

  private mustRest(organizationId: string): boolean {
    const hasCompany = this.pacer.keepsRoomFrom(organizationId) || this.working.hasOtherThan(organizationId);
    return hasCompany && performance.now() < (this.restsUntil.get(organizationId) ?? 0);
  }
}
