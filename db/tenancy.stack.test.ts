import { sql } from 'drizzle-orm';
import { expect, onTestFinished, test } from 'vitest';
import { system } from '@/db/system';
import { single } from '@/testing/graph';
import { PASSWORD, startStack } from '@/testing/stack';
import { APP_ROLE, connect } from './database';
import { processes, processVersions } from './schema/processes';

const stack = await startStack({ worker: false });
const { db } = stack.platform;
const [org, stranger] = [await stack.newOrganization(), await stack.newOrganization()];
await org.post(await org.push(single('log')));

const query = (text) => system(db, (queries) => queries.execute(sql.raw(text)));
const tables = await query(`
  select relname as name, relrowsecurity as secured, has_table_privilege('${APP_ROLE}', oid, 'select') as granted,
    relname = 'organizations' or exists (select from pg_attribute where attrelid = oid and attname = 'organization_id') as tenant
  from pg_class where relkind = 'r' and relnamespace = 'public'::regnamespace`);

test("every tenant table has row-level security, and the app's role reaches no other", () => {
  expect(tables.length).toBeGreaterThan(5);
  expect(tables.filter(({ secured, granted, tenant }) => secured !== tenant || granted !== tenant)).toEqual(
    [],
  );
});

test("with the app's role, a query that forgets its tenant returns no rows", async () => {
  const app = connect(stack.env.DATABASE_URL, 1, APP_ROLE);
  onTestFinished(() => app.end());
  expect(await query('select from steps')).not.toHaveLength(0);
  for (const { name } of tables.filter(({ tenant }) => tenant))
    expect(await app`select from ${app(name)}`, name).toHaveLength(0);
});

test("one tenant's transaction can neither see nor write another's rows", async () => {
  expect(await db.tenant(stranger.organizationId, (tx) => tx.delete(processes).returning())).toEqual([]);
  const intrusion = db.tenant(stranger.organizationId, (tx) =>
    tx.insert(processes).values({ organizationId: org.organizationId, name: 'a private value', draft: {} }),
  );
  await expect(intrusion).rejects.toThrow(
    /^new row violates row-level security policy for table "processes"$/,
  );
});

test('a published version cannot be changed', async () => {
  await expect(
    db.tenant(org.organizationId, (tx) => tx.update(processVersions).set({ file: {} })),
  ).rejects.toThrow('cannot be changed');
});

test('keys and passwords are stored only as hashes', async () => {
  const stored = JSON.stringify([await query('select * from api_keys'), await query('select * from users')]);
  expect(stored).toContain('$argon2id$');
  for (const secret of [org.key, PASSWORD]) expect(stored).not.toContain(secret);
});
