import { devices, sites } from '@/db/schema/devices';
import { readAccounts } from '@/domain/floor/transport/accounts';
import type { DbContext } from '@/domain/kit/context';
import type { BrokerAccount } from '@/model/devices/broker';

export interface ListedDevice {
  id: string;
  online: boolean;
  siteId: string | null;
  speaksAmqp: boolean;
}

/** An organization's devices, sites and accounts, by their ids. */
export interface Directory {
  devices: Map<string, ListedDevice>;
  sites: Map<string, { id: string; online: boolean }>;
  accounts: Map<string, BrokerAccount>;
}

function byId<Row extends { id: string }>(rows: Row[]): Map<string, Row> {
  return new Map(rows.map((row) => [row.id, row]));
}

export async function readDirectory({ db }: DbContext, organizationId: string): Promise<Directory> {
  const { id, online, siteId, address, simulated } = devices;
  const [deviceRows, siteRows, accounts] = await db.tenant(organizationId, (tx) =>
    Promise.all([
      tx.select({ id, online, siteId, address, simulated }).from(devices),
      tx.select({ id: sites.id, online: sites.online }).from(sites),
      readAccounts(tx),
    ]),
  );
  return {
    devices: byId(deviceRows.map((row) => ({ ...row, speaksAmqp: row.address === null && !row.simulated }))),
    sites: byId(siteRows),
    accounts: byId(accounts),
  };
}
