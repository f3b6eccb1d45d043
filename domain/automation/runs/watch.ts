import type { Actor } from '@/domain/access/actor';
import { isFinished } from '@/model/run';
import type { AutomationContext } from './context';
import { findRun, type Run, requireRun } from './queries';

async function* follow(
  context: AutomationContext,
  actor: Actor,
  id: string,
  signal: AbortSignal,
): AsyncGenerator<Run> {
  for await (const _ of context.events.watch(id, 'progress', signal)) {
    const run = await findRun(context, actor, id);
    if (run) yield run;
    if (!run || isFinished(run.status)) return;
  }
}

export async function watchRun(
  context: AutomationContext,
  actor: Actor,
  id: string,
  signal: AbortSignal,
): Promise<AsyncGenerator<Run>> {
  const run = await requireRun(context, actor, id);
  return follow(context, actor, run.id, signal);
}
