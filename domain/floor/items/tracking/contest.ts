import { distance } from '@/lib/geometry';
import { UNZONED } from '@/model/items';
import { keyOf, type Place, pointOf } from './place';
import { REMEMBERED_INTERVALS, type Spot } from './reader-watch';
import type { Trail } from './trail';

/** What speaks for an item being in one spot. */
export interface Claim {
  spot: Spot;
  /** In the present interval. */
  reads: number;
  /** How far its reads have outrun the holder's, added up over the intervals and never below zero. */
  lead: number;
  firstAtMs: number;
  lastAtMs: number;
  /** The tag has been heard here and by the holder in turn, so it may well lie between them. */
  isDisputed: boolean;
  trail: Trail | undefined;
}

/** Each of the holder's reads outweighs this many of a rival's. */
const HOLDER_WEIGHT = 2;
/** Between two equally good antennas, chance gives such a lead less than once in 15,000 tries. */
const DISPUTED_LEAD = 20;

/**
 * Decides which spot holds one item. A rival takes it with one clearly better interval, so a real move shows at once.
 * A disputed rival needs a lasting lead or the holder's long silence, so a tag between two antennas stays put.
 */
export class Contest {
  private claims: Claim[] = [];
  /** The holder's silence before this means nothing, since nobody was listening. */
  private listeningFromMs = 0;

  constructor(
    private holderKey: string | undefined,
    private holderAtMs: number,
  ) {}

  get hasRivals(): boolean {
    return this.claims.some(({ spot }) => spot.key !== this.holderKey);
  }

  isHeldBy({ key }: Spot): boolean {
    return key === this.holderKey;
  }

  /** `isUnsure` says that earlier reads may have been forgotten, so a rival that seems new need not be. */
  count(spot: Spot, reads: number, atMs: number, isUnsure: boolean): Claim {
    let claim = this.claims.find((each) => each.spot.key === spot.key);
    if (!claim) {
      const isDisputed = isUnsure && this.holderKey !== undefined;
      if (isDisputed && this.claims.length === 0) this.listeningFromMs = atMs;
      claim = { spot, reads: 0, lead: 0, firstAtMs: atMs, lastAtMs: atMs, isDisputed, trail: undefined };
      // Unlike `push`, this leaves no spare room, which counts with so many items.
      this.claims = this.claims.concat(claim);
    }
    claim.spot = spot;
    claim.reads += reads;
    claim.lastAtMs = Math.max(claim.lastAtMs, atMs);
    return claim;
  }

  /** Ends an interval. Gives the claim that now holds the item, if it has just won or was heard. */
  decide(atMs: number, intervalMs: number, isHolderDeaf: boolean): Claim | undefined {
    const memoryMs = intervalMs * REMEMBERED_INTERVALS;
    const holder = this.claims.find(({ spot }) => this.isHeldBy(spot));
    const holderReads = holder?.reads ?? 0;
    if (holder && holderReads > 0) this.holderAtMs = holder.lastAtMs;
    if (isHolderDeaf) this.listeningFromMs = atMs;
    const isHolderSilent = atMs - Math.max(this.holderAtMs, this.listeningFromMs) >= memoryMs;

    let winner: Claim | undefined;
    for (const rival of this.claims) {
      if (rival === holder) continue;
      rival.lead = Math.max(0, rival.lead + rival.reads - HOLDER_WEIGHT * holderReads);
      if (isHolderDeaf && rival.isDisputed) rival.lead = Math.min(rival.lead, 1);
      // A tag that leaves both at once has not gone from one to the other.
      const hasOutlasted = isHolderSilent && rival.lastAtMs - this.holderAtMs >= intervalMs;
      const needed = rival.isDisputed && !hasOutlasted ? DISPUTED_LEAD : 1;
      if (rival.lead >= needed && rival.lead > (winner?.lead ?? 0)) winner = rival;
    }
    if (winner) {
      this.holderKey = winner.spot.key;
      this.holderAtMs = winner.lastAtMs;
    }
    for (const claim of this.claims) {
      claim.reads = 0;
      claim.isDisputed ||= winner !== undefined || this.holderAtMs > claim.firstAtMs;
      if (winner) claim.lead = 0;
    }
    const isStale = ({ spot, lastAtMs, lead }: Claim): boolean =>
      !this.isHeldBy(spot) && atMs - lastAtMs > memoryMs && (lead === 0 || holderReads > 0 || isHolderSilent);
    if (this.claims.some(isStale)) this.claims = this.claims.filter((claim) => !isStale(claim));
    return winner ?? (holderReads > 0 ? holder : undefined);
  }
}

/** Where the claim puts an item. After too small a move it keeps its position, though the map may have changed. */
export function placeFor({ spot, trail }: Claim, before: Place | undefined): Place {
  if (!trail) return spot.place;
  const { job, findZone } = spot.watch;
  const average = trail.average();
  const earlier = before && keyOf(before) === spot.key ? pointOf(before) : undefined;
  const point = earlier && distance(earlier, average) <= job.minimumMovementMetres ? earlier : average;
  return { ...spot.place, ...point, zone: findZone(spot.place.floor ?? '', point)?.name ?? UNZONED };
}
