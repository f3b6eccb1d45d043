import { willPass } from '@/domain/automation/limits/overloaded';
import { acceptRun } from '@/domain/automation/runs/accept';
import { INTERNAL_MESSAGE } from '@/domain/kit/refusals';
import type { Platform } from '@/domain/platform';
import { createEvaluator } from '@/expression/evaluator';
import { inputScope } from '@/expression/scope';
import type { JsonObject } from '@/lib/json';
import { Refusal, StepError } from '@/model/errors';
import { inField } from '@/nodes/kit/in-field';
import { itemReader } from '@/nodes/kit/records';
import type { Listener } from '../devices/routes';
import type { Candidate } from './repeat-windows';

/** An event that fits its schema, as triggers see it. */
export interface Occurrence {
  /** Unique among all devices' events. */
  id: string;
  deviceId: string;
  input: JsonObject;
  at: Date;
}

/** Undefined if the event comes of another trigger's watch. */
function asSeenBy({ version: { processId }, watch }: Listener, event: Occurrence): Occurrence | undefined {
  if (!watch) return event;
  const { processIds } = event.input;
  const isOwn = Array.isArray(processIds) && processIds.includes(processId);
  return isOwn ? { ...event, input: watch.inputOf(event.input, processId) } : undefined;
}

/** False if the rule drops it. Otherwise what the repeat window needs to know, if there is one. */
function judge({ version, config }: Listener, { id, deviceId, input, at }: Occurrence): Candidate | boolean {
  const { when, repeatWindowSeconds, repeatKey, repeatAcrossDevices } = config;
  const evaluate = createEvaluator(inputScope(input));
  if (when !== undefined && !inField('when', () => evaluate.holds(when))) return false;
  if (!repeatWindowSeconds) return true;
  const key = inField('repeatKey', () => itemReader(repeatKey, evaluate)(input));
  return {
    organizationId: version.organizationId,
    processId: version.processId,
    windowMs: repeatWindowSeconds * 1_000,
    key: `${repeatAcrossDevices ? '' : deviceId} ${JSON.stringify(key)}`,
    eventId: id,
    atMs: at.getTime(),
  };
}

async function start(
  platform: Platform,
  { version }: Listener,
  { id, input }: Occurrence,
  candidate: Candidate | true,
): Promise<undefined> {
  if (candidate !== true && !(await platform.repeatWindows.opens(candidate))) return;
  await acceptRun(platform, version, {
    type: version.process.trigger.definition.type.replace('trigger.', ''),
    input: { value: input, files: [] },
    dedupeKey: id,
  });
  platform.deviceActivity.noteTrigger(version);
}

/** Gives the reason for a dead letter. An outage or overload is thrown again. */
export function noteFault(
  { log, deviceActivity }: Platform,
  { version }: Pick<Listener, 'version'>,
  error: unknown,
): string {
  if (willPass(error)) throw error;
  const isForUsers = error instanceof StepError || error instanceof Refusal;
  if (!isForUsers)
    log.error({ err: error, processId: version.processId }, 'A trigger could not start its process.');
  const message = isForUsers ? error.message : INTERNAL_MESSAGE;
  deviceActivity.noteTrigger(version, message);
  return `It could not start "${version.process.file.name}". ${message}`;
}

/**
 * Offers an event to one trigger. Gives nothing if the trigger drops it at once, as most are; otherwise a promise
 * that ends after the run's commit, with the reason if the trigger failed. Only what will pass rejects it.
 */
export function offer(
  platform: Platform,
  listener: Listener,
  event: Occurrence,
): Promise<string | undefined> | undefined {
  try {
    const occurrence = asSeenBy(listener, event);
    if (!occurrence) return undefined;
    const verdict = judge(listener, occurrence);
    if (verdict === false || (verdict !== true && platform.repeatWindows.isKnownRepeat(verdict)))
      return undefined;
    return start(platform, listener, occurrence, verdict).catch((error) =>
      noteFault(platform, listener, error),
    );
  } catch (error) {
    return Promise.resolve(noteFault(platform, listener, error));
  }
}
