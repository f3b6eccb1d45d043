import { Effects } from '@/worker/effects';
import { runWorker } from '@/worker/worker';
import { WORKFLOW_BUNDLE } from '../bootstrap/paths.mjs';
import { joinInstallation } from '../join-installation';
import { type Role, runRole } from '../role';
import { readTemporal } from '../settings';
import { openPlatform } from '../wiring';

async function work({ stop, onStop, log, metrics }: Role): Promise<void> {
  await using platform = openPlatform(process.env, log);
  metrics.add(() => platform.metrics.read());
  await joinInstallation(platform, process.env);
  const temporal = readTemporal(process.env);
  platform.log.info('The worker has started.');
  const effects = new Effects(platform, stop);
  onStop(() => effects.drained);
  onStop(() => platform.inline.stop());
  await runWorker(
    platform,
    'absence' in temporal ? undefined : { ...temporal, workflowBundlePath: WORKFLOW_BUNDLE },
    stop,
    effects,
  );
}

export function worker(): Promise<void> {
  return runRole('worker', work);
}
