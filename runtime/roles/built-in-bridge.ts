import { Bridge } from '@/device-bridge/core/bridge';
import type { Drivers } from '@/device-bridge/core/driver';
import { DRIVERS } from '@/device-bridge/drivers/built-in';
import type { Platform } from '@/domain/platform';
import { type PeriodicJob, repeat } from '@/worker/periodic-job';
import { BridgeDuty } from '../bridge/bridge-runtime';

/** The bridge beside the platform, which dials through its guard. Ends once `stop` aborts. */
export async function runBuiltInBridge(
  platform: Platform,
  bridgeId: string,
  stop: AbortSignal,
  drivers: Drivers = DRIVERS,
): Promise<void> {
  const dialer = platform.services.network;
  const duty = new BridgeDuty(platform, bridgeId, (link) => new Bridge({ drivers, dialer, link }));
  const periodicJobs: PeriodicJob[] = [
    { name: "renew the bridge's leases", pauseMs: 2_000, run: duty.renew },
    { name: 'read the list of devices', pauseMs: 10_000, run: () => duty.refreshAll() },
    { name: "keep the broker's users in step", pauseMs: 500, run: () => duty.keepBrokerInStep() },
    { name: 'see who is connected to the broker', pauseMs: 2_000, run: () => duty.reviewPresence() },
  ];
  try {
    await duty.start();
    platform.log.info('The bridge has started.');
    await Promise.all(periodicJobs.map((job) => repeat(job, platform.log, stop)));
  } finally {
    await duty.close();
  }
}
