import { and, eq } from 'drizzle-orm';
import { tasks } from '@/db/schema/tasks';
import type { AutomationContext } from '@/domain/automation/runs/context';
import type { AdmittedEvent } from '../devices/events';
import { readsIn } from '../devices/reads';
import { CLOCK_LEEWAY_MS } from './allot';
import { waking } from './closing';
import type { OpenPoint, OpenPoints, OpenTaskCache } from './open-task-cache';
import { tally } from './tally';

interface News {
  openPoint: OpenPoint;
  times: Map<string, number>;
}

function covers({ antennas }: OpenPoint, antenna: number | undefined): boolean {
  return antennas.length === 0 || (antenna !== undefined && antennas.includes(antenna));
}

/** For each point, the tags that its tasks have not been shown yet. */
function newsIn(events: readonly AdmittedEvent[], openPoints: OpenPoints): Iterable<News> {
  const byPoint = new Map<string, News>();
  for (const event of events) {
    for (const openPoint of openPoints.get(event.deviceId) ?? []) {
      for (const { epc, antenna, atMs } of readsIn(event)) {
        if (openPoint.tallied.has(epc) || !covers(openPoint, antenna)) continue;
        const news = byPoint.get(openPoint.point) ?? { openPoint, times: new Map() };
        byPoint.set(openPoint.point, news);
        news.times.set(epc, atMs);
      }
    }
  }
  return byPoint.values();
}

/** Counts a batch's new tags towards open tasks: one transaction for each point, committed before the acknowledgement. */
export async function tallyReads(
  context: AutomationContext,
  openTasks: OpenTaskCache,
  organizationId: string,
  events: readonly AdmittedEvent[],
): Promise<void> {
  for (const { openPoint, times } of newsIn(events, await openTasks.of(organizationId))) {
    const { point, tallied, newestTaskMs } = openPoint;
    await waking(context, organizationId, async (tx, woken) => {
      const open = await tx
        .select()
        .from(tasks)
        .where(and(eq(tasks.point, point), eq(tasks.status, 'open')))
        .orderBy(tasks.id)
        .for('no key update');
      woken.push(...(await tally(tx, point, open, times)));
    });
    // A read that was too early for a task leaves its tag still to be counted.
    for (const [epc, atMs] of times) if (atMs >= newestTaskMs - CLOCK_LEEWAY_MS) tallied.add(epc);
  }
}
