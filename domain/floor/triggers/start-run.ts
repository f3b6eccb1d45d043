import { willPass } from '@/domain/automation/limits/overloaded';
import type { Published } from '@/domain/automation/processes/queries';
import { acceptRun } from '@/domain/automation/runs/accept';
import { INTERNAL_MESSAGE } from '@/domain/kit/refusals';
import type { JsonObject } from '@/lib/json';
import { Refusal, StepError } from '@/model/errors';
import type { TriggerContext } from './context';

/** An event with the id of an earlier one starts no second run. */
export async function startRun(
  context: TriggerContext,
  version: Published,
  eventId: string,
  input: JsonObject,
): Promise<void> {
  await acceptRun(context, version, {
    type: version.process.trigger.definition.type.replace('trigger.', ''),
    input: { value: input, files: [] },
    dedupeKey: eventId,
  });
  context.deviceActivity.noteTrigger(version);
}

/** Gives the reason for a dead letter. An outage or overload is thrown again. */
export function noteFault(
  { log, deviceActivity }: TriggerContext,
  version: Published,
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
