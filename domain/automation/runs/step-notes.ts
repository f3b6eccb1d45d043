import { and, eq, sql } from 'drizzle-orm';
import { stepNotes } from '@/db/schema/step-notes';
import type { DbContext } from '@/domain/kit/context';
import type { JsonObject } from '@/lib/json';
import type { RunAddress } from '@/model/run';
import { type StepRef, stepName } from '@/model/step';

export async function readNote(
  { db }: DbContext,
  { organizationId, runId }: RunAddress,
  step: StepRef,
  key: string,
): Promise<JsonObject | undefined> {
  const [row] = await db.tenant(organizationId, (tx) =>
    tx
      .select({ note: stepNotes.note })
      .from(stepNotes)
      .where(and(eq(stepNotes.runId, runId), eq(stepNotes.step, stepName(step)), eq(stepNotes.key, key))),
  );
  return row?.note;
}

export async function keepNote(
  { db }: DbContext,
  run: RunAddress,
  step: StepRef,
  key: string,
  note: JsonObject,
): Promise<JsonObject> {
  const [row] = await db.tenant(run.organizationId, (tx) =>
    tx
      .insert(stepNotes)
      .values({ ...run, step: stepName(step), key, note })
      // An update that changes nothing, so that the note that came first is returned.
      .onConflictDoUpdate({
        target: [stepNotes.runId, stepNotes.step, stepNotes.key],
        set: { key: sql`excluded.key` },
      })
      .returning({ note: stepNotes.note }),
  );
  return row?.note ?? note;
}
