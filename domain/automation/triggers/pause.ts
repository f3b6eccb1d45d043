import { eq } from 'drizzle-orm';
import { processes } from '@/db/schema/processes';
import type { Actor } from '@/domain/access/actor';
import { auditProcess } from '../processes/audit';
import type { ProcessContext } from '../processes/context';
import { type Process, requireProcess } from '../processes/queries';
import { admitSoon } from '../runs/admission';
import type { AutomationContext } from '../runs/context';

async function setPaused(
  context: ProcessContext,
  actor: Actor,
  id: string,
  paused: boolean,
): Promise<Process> {
  const process = await requireProcess(context, actor, id);
  await context.db.tenant(actor.organizationId, async (tx) => {
    await tx.update(processes).set({ paused }).where(eq(processes.id, id));
    await auditProcess(tx, actor, process, paused ? 'paused' : 'resumed');
  });
  return { ...process, paused };
}

export function pauseProcess(context: ProcessContext, actor: Actor, id: string): Promise<Process> {
  return setPaused(context, actor, id, true);
}

export async function resumeProcess(context: AutomationContext, actor: Actor, id: string): Promise<Process> {
  const process = await setPaused(context, actor, id, false);
  admitSoon(context, { organizationId: process.organizationId, processId: process.id });
  return process;
}
