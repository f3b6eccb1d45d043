import { Overloaded } from './overloaded';
import { Sightings } from './sightings';

/** The longest that a place is held. Work that takes longer is waiting for something, and is in nobody's way. */
export const PLACE_MS = 100;

const TIMEOUT_MS = 10_000;
const RETRY_AFTER_SECONDS = 2;

// A call that finds its lane's places taken adds one to the lane's excess, which drains with time. So a burst passes
// freely, and a flood stops counting as one within ten seconds of its end.
const FLOOD_EXCESS = 100;
const MAX_EXCESS = 200;
const EXCESS_DRAINED_PER_MS = 10 / 1_000;

/** Gives the place up. Calling it again does nothing. */
export type Leave = () => void;

interface Lane {
  organizationId: string;
  held: number;
  excess: number;
  arrivedAt: number;
  waiting: { since: number; turn: PromiseWithResolvers<Leave> }[];
}

/**
 * Keeps one organization's flood from slowing the others. While an organization that is not flooding has called
 * lately, one that is gets only a few places at a time, and its other calls wait. Otherwise nobody waits.
 */
export class Pacer {
  private readonly lanes = new Map<string, Lane>();
  /** Those that called without flooding. */
  private readonly quiet = new Sightings();

  constructor(private readonly places: number) {}

  /** `laneId` is the organization's id, or another that is its alone. Most calls have their place at once. */
  enter(organizationId: string, laneId: string = organizationId): Leave | Promise<Leave> {
    const lane = this.laneOf(organizationId, laneId);
    const now = performance.now();
    const drained = Math.max(lane.excess - (now - lane.arrivedAt) * EXCESS_DRAINED_PER_MS, 0);
    lane.excess = Math.min(drained + (lane.held >= this.places ? 1 : 0), MAX_EXCESS);
    lane.arrivedAt = now;

    const isFlooding = lane.excess > FLOOD_EXCESS || lane.waiting.length > 0;
    if (!isFlooding) this.quiet.note(organizationId);
    if (!isFlooding || (lane.waiting.length === 0 && this.hasPlace(lane))) return this.hold(lane);
    const turn = Promise.withResolvers<Leave>();
    lane.waiting.push({ since: now, turn });
    return turn.promise;
  }

  /** Counts work that goes on elsewhere after its call has been answered. */
  occupy(organizationId: string): void {
    this.hold(this.laneOf(organizationId, organizationId));
  }

  /** Whether another organization, which is not flooding, has called lately. */
  keepsRoomFrom(organizationId: string): boolean {
    return this.quiet.hasOtherThan(organizationId);
  }

  private laneOf(organizationId: string, laneId: string): Lane {
    const lane = this.lanes.get(laneId) ?? { organizationId, held: 0, excess: 0, arrivedAt: 0, waiting: [] };
    this.lanes.set(laneId, lane);
    return lane;
  }

  private hasPlace({ organizationId, held }: Lane): boolean {
    return held < this.places || !this.keepsRoomFrom(organizationId);
  }

  private hold(lane: Lane): Leave {
    let isHeld = true;
    const leave = (): void => {
      if (!isHeld) return;
      isHeld = false;
      clearTimeout(timer);
      lane.held -= 1;
      if (lane.waiting.length > 0) this.letIn(lane);
    };
    const timer = setTimeout(leave, PLACE_MS);
    lane.held += 1;
    return leave;
  }

  // A lane with waiters always has places held, so this comes round without a timer for each waiter.
  private letIn(lane: Lane): void {
    const now = performance.now();
    for (let [next] = lane.waiting; next; [next] = lane.waiting) {
      if (this.hasPlace(lane)) next.turn.resolve(this.hold(lane));
      else if (now - next.since < TIMEOUT_MS) return;
      else {
        const cause = 'Your organization is calling faster than its share of this server allows';
        next.turn.reject(new Overloaded('own quota', cause, RETRY_AFTER_SECONDS));
      }
      lane.waiting.shift();
    }
  }
}
