import { triggerConfig } from '@/domain/automation/processes/trigger-config';
import type { Version } from '@/domain/automation/processes/version-cache';
import type { TriggerError } from '@/domain/automation/runs/floor';
import type { DbContext } from '@/domain/kit/context';
import { describe } from '@/lib/json';
import { suggest } from '@/lib/nearest';
import { ABSENT, UNZONED } from '@/model/items';
import { type ItemTriggerConfig, itemTrigger } from '@/nodes/core/items/trigger';
import { readTrackingPlan, type TrackedJob } from '../jobs/tracking-plan';

function zonesOf({ type, zones, readers, tagExpirySeconds }: TrackedJob): string[] {
  const names =
    type === 'LOCATION'
      ? [UNZONED, ...zones.map(({ name }) => name)]
      : readers.flatMap(({ readerZone, antennaZones }) => [
          readerZone,
          ...antennaZones.map(({ zone }) => zone),
        ]);
  return tagExpirySeconds ? [...names, ABSENT] : names;
}

/** Why no transition can reach an item trigger just now, if none can. */
function whyUnavailable({ facility, toZone }: ItemTriggerConfig, plan: TrackedJob[]): string | undefined {
  const jobs = plan.filter((job) => !facility || job.facility.name === facility);
  if (jobs.length === 0)
    return `No job is running${facility ? ` in ${describe(facility)}` : ''}, so no item is tracked.`;
  const zones = jobs.flatMap(zonesOf);
  if (!toZone || zones.includes(toZone)) return undefined;
  return toZone === ABSENT
    ? 'No running job lets its items expire.'
    : `No running job has a zone called ${describe(toZone)}${suggest(toZone, zones)}`;
}

/** A trigger's last error. That of an item trigger also tells if no running job can start it. */
export async function withItemFaults(
  context: DbContext,
  version: Version,
  stored: TriggerError,
): Promise<TriggerError> {
  const config = triggerConfig(version.process, itemTrigger);
  if (!config) return stored;
  // An earlier version's rule may have been mended since.
  if (stored && new Date(stored.at) >= version.createdAt) return stored;
  const message = whyUnavailable(config, await readTrackingPlan(context, version.organizationId));
  return message ? { message, at: new Date().toISOString() } : null;
}
