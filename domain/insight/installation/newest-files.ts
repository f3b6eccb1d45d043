import { desc, eq } from 'drizzle-orm';
import { files } from '@/db/schema/files';
import { system } from '@/db/system';
import type { DbContext } from '@/domain/kit/context';

/** Of any organization, for checking that a role reaches the store that holds them. */
export function findNewestFiles(
  { db }: DbContext,
  limit: number,
): Promise<{ id: string; organizationId: string }[]> {
  return system(db, (queries) =>
    queries
      .select({ id: files.id, organizationId: files.organizationId })
      .from(files)
      .where(eq(files.state, 'kept'))
      .orderBy(desc(files.id))
      .limit(limit),
  );
}
