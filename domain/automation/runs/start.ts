import type { Actor } from '@/domain/access/actor';
import type { Json } from '@/lib/json';
import { requirePublishedVersion } from '../processes/queries';
import { acceptRun, type Trigger } from './accept';
import type { AutomationContext } from './context';
import { findRun, type Run } from './queries';

/** Starts the published version by hand, whatever its trigger. */
export async function startRun(
  context: AutomationContext,
  actor: Actor,
  request: { processId: string; input: Json; idempotencyKey: string | undefined },
): Promise<Run> {
  const version = await requirePublishedVersion(context, actor, request.processId);
  const trigger: Trigger = {
    type: 'manual',
    isAwaited: true,
    input: { value: request.input, files: [] },
    dedupeKey: request.idempotencyKey,
  };
  const { runId } = await acceptRun(context, version, trigger);
  return (await findRun(context, actor, runId)) as Run;
}
