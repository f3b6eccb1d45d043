import type { Actor } from '@/domain/access/actor';
import { isFinished } from '@/model/run';
import type { AutomationContext } from './context';
import { findRun, type Run, requireRun } from './queries';

async function* follow(
  platform: AutomationContext,
  actor: Actor,
  id: string,
  signal: AbortSignal,
): AsyncGenerator<Run> {
  for await (const _ of platform.events.watch(id, 'progress', signal)) {
    const run = await findRun(platform, actor, id);
    if (run) yield run;
    if (!run || isFinished(run.status)) return;
  }
}

export async function watchRun(
  platform: AutomationContext,
  actor: Actor,
  id: string,
  signal: AbortSignal,
): Promise<AsyncGenerator<Run>> {
  const run = await requireRun(platform, actor, id);
  return follow(platform, actor, run.id, signal);
}
