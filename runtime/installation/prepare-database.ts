import { isOutage } from '@/db/errors';
import { migrateDatabase } from '@/db/migrate';
import { codeOf, messageOf, Refusal } from '@/model/errors';
import { MIGRATIONS_FOLDER } from '../machine/paths.mjs';

export async function prepareDatabase(url: string): Promise<void> {
  try {
    await migrateDatabase(url, MIGRATIONS_FOLDER);
  } catch (error) {
    if (error instanceof Refusal) throw error;
    const cause = error instanceof Error && error.cause ? error.cause : error;
    if (isOutage(cause))
      throw new Refusal(
        'UNAVAILABLE',
        `PostgreSQL is not answering (${codeOf(cause)}); start it, or correct DATABASE_URL.`,
      );
    throw new Refusal(
      'UNAVAILABLE',
      `The database cannot be prepared (${messageOf(cause)}); check DATABASE_URL and that user's rights.`,
    );
  }
}
