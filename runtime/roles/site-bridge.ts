import { resolve } from 'node:path';
import { DRIVERS } from '@/device-bridge/drivers/built-in';
import { RabbitClient } from '@/device-bridge/rabbitmq/client';
import { SiteBridge } from '@/device-bridge/site/site-bridge';
import { Spool } from '@/device-bridge/site/spool';
import { guardedDialer } from '@/domain/resources/outbound/dialer';
import { gauge } from '@/lib/gauges';
import type { Party } from '@/model/devices/routing-keys';
import { readSitePolicy } from '../settings/broker';
import type { Environment } from '../settings/settings';
import type { Role } from './role';

export interface SiteOptions {
  data: string;
  spoolMb: number;
}

/** The bridge on a tenant's own network. Ends once `stop` aborts. */
export async function runSiteBridge(
  { site, url }: { site: Party; url: string },
  { data, spoolMb }: SiteOptions,
  env: Environment,
  { stop, log, metrics }: Role,
): Promise<void> {
  const dialer = guardedDialer(readSitePolicy(env));
  const limitBytes = spoolMb * 1024 * 1024;
  // By site, so that a folder that is used for another never sends the first one's events or dials its readers.
  const spool = new Spool(resolve(data, 'sites', site.id), limitBytes);
  const broker = new RabbitClient(url);
  metrics.add(() => [
    gauge('millrace_spool_bytes', 'Events that the platform has yet to confirm.', spool.size),
    gauge('millrace_spool_limit_bytes', 'The size at which the oldest are dropped.', limitBytes),
  ]);
  try {
    log.info("The site's bridge has started.");
    await new SiteBridge({ site, broker, spool, drivers: DRIVERS, dialer, log }).run(stop);
  } finally {
    await broker.close();
    spool.close();
  }
}
