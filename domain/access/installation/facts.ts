import { eq } from 'drizzle-orm';
import type { Database } from '@/db/database';
import { installationFacts } from '@/db/schema/installation';
import { system } from '@/db/system';
import { newToken } from '../secrets/tokens';

/** Set by a restore, until a worker has cleared Temporal of what it knew before. */
export const RESTORED_FACT = 'restored';

async function readFact(db: Database, name: string): Promise<string | undefined> {
  const [fact] = await system(db, (queries) =>
    queries.select().from(installationFacts).where(eq(installationFacts.name, name)),
  );
  return fact?.value;
}

/** Gives what it was before. */
export async function swapFact(db: Database, name: string, value: string): Promise<string | undefined> {
  const former = await readFact(db, name);
  await system(db, (queries) =>
    queries
      .insert(installationFacts)
      .values({ name, value })
      .onConflictDoUpdate({ target: installationFacts.name, set: { value } }),
  );
  return former;
}

/** Workers make links too, and only a web server knows where it is reached. */
export async function notePublicUrl(db: Database, value: string): Promise<void> {
  await swapFact(db, 'public url', value);
}

export async function noteBackup(db: Database, begunAt: Date): Promise<void> {
  await swapFact(db, 'last backup', begunAt.toISOString());
}

export async function readLastBackup(db: Database): Promise<Date | undefined> {
  const time = await readFact(db, 'last backup');
  return time ? new Date(time) : undefined;
}

export async function readPublicUrl(db: Database): Promise<string> {
  return (await readFact(db, 'public url')) ?? '';
}

/** Kept with the runs that its links lead to, so that links sent before a restore still work after it. */
export async function readLinkKey(db: Database): Promise<string> {
  const key = await readFact(db, 'link key');
  if (key) return key;
  await system(db, (queries) =>
    queries.insert(installationFacts).values({ name: 'link key', value: newToken() }).onConflictDoNothing(),
  );
  return readLinkKey(db);
}
