import type { NewFile } from '@/domain/resources/files/new-file';
import type { Published } from '../processes/queries';
import type { Accepted } from './accept';
import { Arrivals, type TriggerWithValue } from './arrivals';
import type { AutomationContext } from './context';

/** `acceptRun` for a trigger whose files are in memory. Their handles may stand in its value too. */
export async function acceptWithFiles(
  context: AutomationContext,
  version: Published,
  trigger: TriggerWithValue,
  arrived: NewFile[],
): Promise<Accepted> {
  await using arrivals = new Arrivals(context, version);
  for (const { handle, bytes } of arrived) await arrivals.store({ ...handle, content: bytes }, handle.id);
  return await arrivals.accept(trigger);
}
