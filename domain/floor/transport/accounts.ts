import { eq, sql } from 'drizzle-orm';
import type { Queries } from '@/db/database';
import { brokerAccounts } from '@/db/schema/bridges';
import { devices, sites } from '@/db/schema/devices';
import { system, systemTransaction } from '@/db/system';
import { newToken } from '@/domain/access/secrets/tokens';
import type { BaseContext, DbContext } from '@/domain/kit/context';
import { OneAtATime } from '@/lib/one-at-a-time';
import type { Broker, BrokerAccount } from '@/model/devices/broker';
import { EXCHANGE, type Party, prefixOf, usernameOf, virtualHostOf } from '@/model/devices/routing-keys';
import { Refusal } from '@/model/errors';
import type { AccountOwner, BrokerCredentials } from '../devices/transport';

const PORTS: Record<string, number> = { 'amqp:': 5672, 'amqps:': 5671 };

/** All of them, or the one of a device or site. */
export async function readAccounts(queries: Queries, id?: string): Promise<BrokerAccount[]> {
  const rows = await queries
    .select()
    .from(brokerAccounts)
    .where(id ? eq(brokerAccounts.id, id) : undefined);
  return rows.map((row) => ({ ...row, kind: row.siteId ? 'site' : 'device' }));
}

function credentialsFor(party: Party, password: string, publicUrl: string): BrokerCredentials {
  const url = Object.assign(new URL(publicUrl), { username: usernameOf(party), password });
  return {
    url: url.href,
    host: url.hostname.replace(/^\[|\]$/g, ''),
    port: Number(url.port || PORTS[url.protocol]),
    virtualHost: virtualHostOf(url),
    username: url.username,
    password,
    exchange: EXCHANGE,
    routingKeyPrefix: prefixOf(party),
    queue: prefixOf(party),
  };
}

/** PostgreSQL is the record of who may use the broker. This writes it there first, and then tells the broker. */
export class BrokerAccounts {
  private readonly syncs = new OneAtATime();

  constructor(
    private readonly context: BaseContext,
    private readonly broker: Broker,
  ) {}

  async issue(owner: AccountOwner): Promise<BrokerCredentials> {
    const { organizationId, kind, id } = owner;
    const password = newToken();
    const secrets = {
      passwordHash: this.broker.admin.hashPassword(password),
      inboxKey: `inbox.${newToken()}`,
      issuedAt: new Date(),
    };
    await this.context.db.tenant(organizationId, async (tx) => {
      const table = kind === 'site' ? sites : devices;
      const [found] = await tx.select({ id: table.id }).from(table).where(eq(table.id, id)).for('key share');
      if (!found) throw new Refusal('NOT_FOUND', `There is no such ${kind}.`);
      await tx
        .insert(brokerAccounts)
        .values({ id, organizationId, ...(kind === 'site' ? { siteId: id } : { deviceId: id }), ...secrets })
        .onConflictDoUpdate({ target: brokerAccounts.id, set: secrets });
    });
    await this.syncIfPossible(owner);
    return credentialsFor(owner, password, this.broker.publicUrl);
  }

  /** If the broker is away, a bridge does this when it is back. */
  syncIfPossible(party: Party): Promise<void> {
    return this.sync(party).catch((error: unknown) =>
      this.context.log.info({ err: error }, 'The broker will learn of changed credentials later.'),
    );
  }

  /** Mends all that differs, whether the broker was away for a change or has lost its data. */
  async reconcile(): Promise<void> {
    const existing = new Map((await this.broker.admin.listAccounts()).map((each) => [each.party.id, each]));
    const accounts = await system(this.context.db, (queries) => readAccounts(queries));
    const known = new Set(accounts.map(({ id }) => id));
    const revoked = [...existing.values()].map(({ party }) => party).filter(({ id }) => !known.has(id));
    const lacking = accounts.filter((account) => !existing.get(account.id)?.matches(account));
    for (const party of [...revoked, ...lacking]) await this.sync(party);
  }

  /**
   * Reads the record under a lock, so that a slow process cannot bring back what another has revoked. One at a
   * time, since each holds one of the few system connections while the broker answers.
   */
  private sync(party: Party): Promise<void> {
    const { admin } = this.broker;
    return this.syncs.run(() =>
      systemTransaction(this.context.db, async (tx) => {
        await tx.execute(sql`select pg_advisory_xact_lock(hashtextextended(${usernameOf(party)}, 0))`);
        const [account] = await readAccounts(tx, party.id);
        await (account ? admin.provide(account) : admin.remove(party));
      }),
    );
  }
}

/** It needs no broker, so that one that returns later learns of it too. */
export async function deleteAccount({ db }: DbContext, { organizationId, id }: AccountOwner): Promise<void> {
  await db.tenant(organizationId, (tx) => tx.delete(brokerAccounts).where(eq(brokerAccounts.id, id)));
}
