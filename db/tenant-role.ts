import { sql } from 'drizzle-orm';
import { NIL } from 'uuid';
import { Refusal } from '@/model/errors';
import { APP_ROLE, type Database } from './database';

/** A pooler may drop the parameter that sets the role, and every organization would then see all the others' rows. */
export async function requireRowSecurity(db: Database): Promise<void> {
  const [session] = await db.tenant(NIL, (tx) =>
    tx.execute<{ role: string; secured: boolean }>(
      sql`select current_user as role, row_security_active('runs') as secured`,
    ),
  );
  if (session?.role === APP_ROLE && session.secured) return;
  const remedy =
    session?.role === APP_ROLE
      ? `the role ${APP_ROLE} bypasses it; make that role NOSUPERUSER NOBYPASSRLS, and the owner of no table`
      : `connections do not take on the role ${APP_ROLE}; point DATABASE_URL at PostgreSQL itself, or at a pooler that passes on the start-up parameter "role"`;
  throw new Refusal('UNAVAILABLE', `Row-level security is not in force, as ${remedy}.`);
}
