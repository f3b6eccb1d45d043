import { type SQL, sql } from 'drizzle-orm';

/** Every run is summed in a slot of each of these lengths, so that a long range reads few rows. */
export const SLOT_MINUTES = [1_440, 60, 15];

export function startOfSlot(minutes: SQL, time: SQL): SQL {
  return sql`date_bin(${minutes} * interval '1 minute', ${time}, timestamptz 'epoch')`;
}

/** Joined to rows of quarters, it repeats each for every length of slot. */
export const EVERY_LENGTH = sql.raw(`unnest(array[${SLOT_MINUTES.join()}]) as length(minutes)`);
