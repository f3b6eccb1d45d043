import type { Asker } from '@/lib/child-processes/process-pool';
import type { JsonObject } from '@/lib/json';
import type { Listener } from '../devices/routes';
import type { TriggerContext } from '../triggers/context';
import { type Match, type RuleCheck, throwIfFailed } from '../triggers/rules';
import { noteFault, startRun } from '../triggers/start-run';
import type { BridgeContext } from './context';
import type { Candidate } from './repeat-windows';

/** An event that fits its schema, as triggers see it. */
export interface Occurrence {
  /** Unique among all devices' events. */
  id: string;
  deviceId: string;
  input: JsonObject;
  at: Date;
  /** Makes a dead letter of it. */
  setAside(reason: string): void;
}

/** An event that is offered to one trigger. */
export interface Offer {
  listener: Listener;
  event: Occurrence;
  rule: RuleCheck;
}

/** None if the event comes of another trigger's watch, or cannot be read as this one asks. */
export function offerTo(context: TriggerContext, listener: Listener, event: Occurrence): Offer | undefined {
  const { version, watch, config } = listener;
  const { processIds } = event.input;
  if (watch && !(Array.isArray(processIds) && processIds.includes(version.processId))) return undefined;
  try {
    const input = watch ? watch.inputOf(event.input, version.processId) : event.input;
    const repeatKey = config.repeatWindowSeconds ? config.repeatKey : undefined;
    return { listener, event, rule: { input, when: config.when, repeatKey } };
  } catch (error) {
    event.setAside(noteFault(context, version, error));
    return undefined;
  }
}

function candidateOf({ listener: { version, config }, event }: Offer, repeatKey: string): Candidate {
  return {
    organizationId: version.organizationId,
    processId: version.processId,
    windowMs: (config.repeatWindowSeconds ?? 0) * 1_000,
    key: `${config.repeatAcrossDevices ? '' : event.deviceId} ${repeatKey}`,
    eventId: event.id,
    atMs: event.at.getTime(),
  };
}

/** Ends after the run's commit, if there is to be a run. Only what will pass rejects it. */
async function follow(context: BridgeContext, offer: Offer, match: Match): Promise<void> {
  const { listener, event, rule } = offer;
  try {
    throwIfFailed(match);
    const { repeatKey } = match;
    if (repeatKey !== undefined) {
      const candidate = candidateOf(offer, repeatKey);
      if (context.repeatWindows.isKnownRepeat(candidate) || !(await context.repeatWindows.opens(candidate)))
        return;
    }
    await startRun(context, listener.version, event.id, rule.input);
  } catch (error) {
    event.setAside(noteFault(context, listener.version, error));
  }
}

/** Starts the runs of the offers that pass their triggers' rules and repeat windows, in their order. */
export function fire(context: BridgeContext, asker: Asker, offers: Offer[]): Promise<void> {
  return context.rules.forEachMatch(asker, offers, (offer, match) => follow(context, offer, match));
}
