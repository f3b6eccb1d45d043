import { randomBytes } from 'node:crypto';
import { eq, sql } from 'drizzle-orm';
import { v7 as uuidv7 } from 'uuid';
import type { Database, Queries } from '@/db/database';
import { dataKeys } from '@/db/schema/secrets';
import { systemTransaction } from '@/db/system';
import { Refusal } from '@/model/errors';
import { decrypt, encrypt, KEY_BYTES } from './cipher';
import type { MasterKey, MasterKeys } from './master-key';

export interface DataKey {
  id: string;
  bytes: Buffer;
}

type Row = typeof dataKeys.$inferSelect;

function wrap({ id, bytes }: DataKey, master: MasterKey): Omit<Row, 'createdAt'> {
  return { id, masterKeyId: master.id, wrapped: encrypt(master.bytes, bytes, id) };
}

function unwrap({ id, masterKeyId, wrapped }: Row, masters: MasterKey[]): DataKey {
  const master = masters.find((each) => each.id === masterKeyId);
  const bytes = master && decrypt(master.bytes, wrapped, id);
  if (bytes) return { id, bytes };
  throw new Refusal(
    'UNAVAILABLE',
    "This database's secrets were encrypted with another master key; set MILLRACE_MASTER_KEY to that key, or restore master-keys.json to the data folder.",
  );
}

/** Rows and master keys are both read under one lock, so that a rotation is never seen half done. */
function withDataKeys<Result>(
  db: Database,
  masterKeys: MasterKeys,
  work: (tx: Queries, keys: DataKey[], current: MasterKey) => Promise<Result>,
): Promise<Result> {
  return systemTransaction(db, async (tx) => {
    await tx.execute(sql`select pg_advisory_xact_lock(hashtext('millrace.data_keys'))`);
    const rows = await tx.select().from(dataKeys).orderBy(dataKeys.id);
    const masters = masterKeys();
    const keys = rows.map((row) => unwrap(row, masters));
    return work(tx, keys, masters[0]);
  });
}

async function addDataKey(tx: Queries, master: MasterKey): Promise<DataKey> {
  const key = { id: uuidv7(), bytes: randomBytes(KEY_BYTES) };
  await tx.insert(dataKeys).values(wrap(key, master));
  return key;
}

export function readDataKeys(db: Database, masterKeys: MasterKeys): Promise<DataKey[]> {
  return withDataKeys(db, masterKeys, async (_tx, keys) => keys);
}

/** The first is made when it is first needed. */
export function newestDataKey(db: Database, masterKeys: MasterKeys): Promise<DataKey> {
  return withDataKeys(db, masterKeys, async (tx, keys, current) => keys.at(-1) ?? addDataKey(tx, current));
}

/**
 * Puts every data key under the current master key, all or none. It also adds a data key, so that the old
 * master key and an old backup together open nothing that is saved from now on.
 */
export function rewrapDataKeys(db: Database, masterKeys: MasterKeys): Promise<{ masterKeyId: string }> {
  return withDataKeys(db, masterKeys, async (tx, keys, current) => {
    for (const key of keys) await tx.update(dataKeys).set(wrap(key, current)).where(eq(dataKeys.id, key.id));
    await addDataKey(tx, current);
    return { masterKeyId: current.id };
  });
}
