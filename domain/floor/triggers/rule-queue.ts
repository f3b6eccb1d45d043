import { setImmediate } from 'node:timers/promises';
import { sizeOf } from '@/expression/values/budget';
import type { Asker } from '@/lib/child-processes/process-pool';
import { FairQueue } from '@/lib/fair-queue';
import { HEAVY_AFTER_MS } from '@/model/heavy-step';
import { type Match, type RuleCheck, type Verdict, verdictOn } from './rules';

/** Has a child process give `firstVerdicts`. */
export type OffloadRules = (checks: RuleCheck[], asker: Asker) => Promise<Verdict[]>;

/** An event of one organization and the action that answers it wait for a few slices of another's. */
const SLICE_MS = 1;
/** An ordinary rule on 10,000 reads a second takes about half of this. */
const QUOTA_MS_PER_SECOND = 100;
/** Finding out that rules are heavy blocks the bridge too, so it is not found out again for a while. */
const OFFLOADED_FOR_MS = 10_000;
// Copying what is sent also blocks the bridge, and what a process does not get to is sent again.
const MAX_OFFLOADED_CHECKS = 100;
const MAX_OFFLOADED_BYTES = 256 * 1024;

interface Usage {
  secondEndsAt: number;
  usedMs: number;
  offloadedUntil: number;
}

/** At least one. */
function nextToOffload(checks: readonly RuleCheck[], from: number): RuleCheck[] {
  const next = checks.slice(from, from + MAX_OFFLOADED_CHECKS);
  let bytes = 0;
  const tooMany = next.findIndex(({ input }, index) => {
    bytes += sizeOf(input);
    return index > 0 && bytes > MAX_OFFLOADED_BYTES;
  });
  return tooMany < 0 ? next : next.slice(0, tooMany);
}

/** The verdicts on the next checks. There are none for a heavy one, which is broken off. */
function evaluateSlice(usage: Usage, rules: readonly RuleCheck[], from: number): Verdict[] {
  const startedAt = performance.now();
  const verdicts: Verdict[] = [];
  let isHeavy = false;
  const look = (): void => {
    isHeavy = performance.now() - startedAt > HEAVY_AFTER_MS;
    if (isHeavy) throw new Error('The rule is heavy.');
  };
  for (let at = from; at < rules.length; at += 1) {
    const verdict = verdictOn(rules[at] as RuleCheck, look);
    if (!isHeavy) verdicts.push(verdict);
    if (performance.now() - startedAt > SLICE_MS) break;
  }
  const now = performance.now();
  if (startedAt > usage.secondEndsAt) Object.assign(usage, { secondEndsAt: now + 1_000, usedMs: 0 });
  // More than that is a pause of the whole process, as a rule would have been broken off.
  usage.usedMs += Math.min(now - startedAt, HEAVY_AFTER_MS);
  if (isHeavy || usage.usedMs > QUOTA_MS_PER_SECOND) usage.offloadedUntil = now + OFFLOADED_FOR_MS;
  return verdicts;
}

/**
 * Evaluates triggers' rules so that no organization's can take the bridge. They run here, in short slices and in
 * turn, while they are cheap. Those of an organization that has a heavy one, or is over its quota, are offloaded.
 */
export class RuleQueue {
  private readonly slices = new FairQueue({ shared: 1 });
  private readonly usage = new Map<string, Usage>();

  constructor(private readonly offload: OffloadRules) {}

  /**
   * Calls `follow` for each offer that its rule does not turn down, in their order and without waiting for the one
   * before, and then waits for them all. The asker's signal ends only offloaded work.
   */
  async forEachMatch<Offer extends { rule: RuleCheck }>(
    asker: Asker,
    offers: readonly Offer[],
    follow: (offer: Offer, verdict: Match) => Promise<void>,
  ): Promise<void> {
    const { organizationId } = asker;
    const rules = offers.map(({ rule }) => rule);
    const following: Promise<unknown>[] = [];
    const errors: unknown[] = [];
    let done = 0;
    const handOver = (verdicts: Verdict[]): void => {
      for (const verdict of verdicts) {
        const offer = offers[done++];
        if (offer && verdict) following.push(follow(offer, verdict).catch((error) => errors.push(error)));
      }
    };
    try {
      while (done < rules.length && errors.length === 0) {
        const usage = this.usageOf(organizationId);
        if (performance.now() < usage.offloadedUntil)
          handOver(await this.offload(nextToOffload(rules, done), asker));
        else
          await this.slices.during(organizationId, undefined, async () => {
            handOver(evaluateSlice(usage, rules, done));
            // The slot is kept meanwhile, so the sockets are served between slices however many organizations wait.
            if (done < rules.length) await setImmediate();
          });
      }
    } finally {
      await Promise.all(following);
    }
    if (errors.length > 0) throw errors[0];
  }

  private usageOf(organizationId: string): Usage {
    const usage = this.usage.get(organizationId) ?? { secondEndsAt: 0, usedMs: 0, offloadedUntil: 0 };
    this.usage.set(organizationId, usage);
    return usage;
  }
}
