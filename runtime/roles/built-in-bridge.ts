import { Bridge } from '@/device-bridge/core/bridge';
import type { Drivers } from '@/device-bridge/core/driver';
import { DRIVERS } from '@/device-bridge/drivers/built-in';
import type { Platform } from '@/domain/platform';
import { type PeriodicJob, repeat } from '@/worker/periodic-job';
import { BridgeRuntime } from '../bridge/bridge-runtime';
import { openBridgeContext } from '../bridge/context';

/** The bridge beside the platform, which dials through its guard. Ends once `stop` aborts. */
export async function runBuiltInBridge(
  platform: Platform,
  bridgeId: string,
  stop: AbortSignal,
  drivers: Drivers = DRIVERS,
): Promise<void> {
  const dialer = platform.services.network;
  await using context = openBridgeContext(platform);
  const runtime = new BridgeRuntime(context, bridgeId, (link) => new Bridge({ drivers, dialer, link }));
  const periodicJobs: PeriodicJob[] = [
    { name: "renew the bridge's leases", pauseMs: 2_000, run: runtime.renew },
    { name: 'read the list of devices', pauseMs: 10_000, run: () => runtime.refreshAll() },
    { name: "keep the broker's users in step", pauseMs: 500, run: () => runtime.syncBroker() },
    { name: 'see who is connected to the broker', pauseMs: 2_000, run: () => runtime.reviewPresence() },
  ];
  try {
    await runtime.start();
    platform.log.info('The bridge has started.');
    await Promise.all(periodicJobs.map((job) => repeat(job, platform.log, stop)));
  } finally {
    await runtime.close();
  }
}
