import { runWorker } from '@/worker/worker';
import { WORKFLOW_BUNDLE } from '../bootstrap/paths.mjs';
import { joinInstallation } from '../join-installation';
import { readTemporal } from '../settings';
import { stopSignal } from '../stop-signal';
import { openPlatform } from '../wiring';

export async function worker(): Promise<void> {
  const stop = stopSignal();
  await using platform = openPlatform(process.env);
  await joinInstallation(platform, process.env);
  const temporal = readTemporal(process.env);
  platform.log.info('The worker has started.');
  await runWorker(
    platform,
    'absence' in temporal ? undefined : { ...temporal, workflowBundlePath: WORKFLOW_BUNDLE },
    stop,
  );
}
