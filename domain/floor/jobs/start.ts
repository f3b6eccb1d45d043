import { v7 as uuidv7 } from 'uuid';
import { z } from 'zod';
import type { Queries } from '@/db/database';
import { heldReaders, jobs } from '@/db/schema/places';
import type { Actor } from '@/domain/access/actor';
import { recordAudit } from '@/domain/access/audit/record';
import { insertRow } from '@/domain/kit/rows';
import { validated } from '@/domain/kit/validate';
import { TIMED_OUT } from '@/model/devices/messages';
import { Refusal } from '@/model/errors';
import type { DeviceContext } from '../devices/context';
import { changePlaces } from '../places/changing';
import { type LineUp, lineUp, type Part, whyItCannotStart } from './line-up';
import type { Job } from './queries';
import { endJob } from './stop';

const MAX_SECONDS = 366 * 24 * 60 * 60;
const START = z.object({
  facilityId: z.string(),
  recipeId: z.string(),
  durationSeconds: z.int().min(1).max(MAX_SECONDS).nullish(),
});

async function store(
  tx: Queries,
  actor: Actor,
  planned: LineUp,
  seconds: number | null | undefined,
): Promise<Job> {
  const { facility, recipe, parts } = planned;
  const { organizationId } = actor;
  const id = uuidv7();
  const startedAt = new Date();
  const job = await insertRow(tx, jobs, {
    id,
    organizationId,
    facilityId: facility.id,
    recipeName: recipe.name,
    type: recipe.type,
    tracking: recipe.tracking,
    readers: parts.map(({ deviceId, name, configurationName }) => ({ deviceId, name, configurationName })),
    startedAt,
    endsAt: seconds ? new Date(startedAt.getTime() + seconds * 1_000) : null,
  });
  await tx.insert(heldReaders).values(
    parts.map(({ deviceId, operation, overlay }) => ({
      deviceId,
      organizationId,
      jobId: id,
      operation,
      overlay,
    })),
  );
  const details = { id, facility: facility.name };
  await recordAudit(tx, actor, { action: 'job.started', subject: recipe.name, details });
  return job;
}

/** Gives the reader's refusal, if it refuses. One that is away gets the configuration when it connects. */
async function configure(
  { deviceTransport }: DeviceContext,
  organizationId: string,
  part: Part,
): Promise<string[]> {
  const device = { organizationId, deviceId: part.deviceId };
  const reply = await deviceTransport.pushSettings(device);
  if (!reply || reply.error === TIMED_OUT.error) return [];
  if (!reply.success)
    return [`"${part.name}" refused the configuration "${part.configurationName}". ${reply.error}`];
  // What an earlier action asked for would otherwise outrank the job's settings.
  await deviceTransport.invoke(device, part.operation === 'DO_NOTHING' ? 'stopreading' : 'startreading', {});
  return [];
}

/** Answers once the readers that are online have taken their configurations. If one refuses, the job stops again. */
export async function startJob(context: DeviceContext, actor: Actor, input: unknown): Promise<Job> {
  const { facilityId, recipeId, durationSeconds } = validated(START, input);
  const { job, parts } = await changePlaces(context, actor, async (tx) => {
    const planned = await lineUp(tx, facilityId, recipeId);
    const reason = whyItCannotStart(planned);
    if (reason) throw new Refusal('CONFLICT', reason);
    return { job: await store(tx, actor, planned, durationSeconds), parts: planned.parts };
  });
  const configured = parts.filter(({ overlay }) => Object.keys(overlay).length > 0);
  const [refusal] = (
    await Promise.all(configured.map((part) => configure(context, job.organizationId, part)))
  ).flat();
  if (!refusal) return job;
  await endJob(context, job, 'READER_REFUSED', actor);
  throw new Refusal('CONFLICT', refusal);
}
