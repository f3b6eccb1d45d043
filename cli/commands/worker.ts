import { joinInstallation } from '@/runtime/roles/join-installation';
import { type Role, runRole } from '@/runtime/roles/role';
import { readTemporal } from '@/runtime/settings/settings';
import { openPlatform } from '@/runtime/wiring/wiring';
import { Effects } from '@/worker/effects';
import { runWorker } from '@/worker/worker';
import { WORKFLOW_BUNDLE } from '../../runtime/machine/paths.mjs';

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
    'unavailableReason' in temporal ? undefined : { ...temporal, workflowBundlePath: WORKFLOW_BUNDLE },
    stop,
    effects,
  );
}

export function worker(): Promise<void> {
  return runRole('worker', work);
}
