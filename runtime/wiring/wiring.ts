import type { Logger } from 'pino';
import { SharedCommits } from '@/db/shared-commits';
import { SharedReads } from '@/db/shared-reads';
import { Keyring } from '@/domain/access/secrets/keyring';
import { Load } from '@/domain/automation/limits/load';
import { VersionCache } from '@/domain/automation/processes/version-cache';
import { servicesFor } from '@/domain/automation/run-services';
import { RunCaches } from '@/domain/automation/runs/caches';
import { RunEvents } from '@/domain/automation/runs/events';
import { InlineRuns } from '@/domain/automation/runs/inline-runs';
import { Intake } from '@/domain/automation/runs/intake';
import { storeProgress } from '@/domain/automation/runs/progress';
import { RunLog } from '@/domain/automation/runs/run-log';
import { DeviceRoutes } from '@/domain/floor/devices/routes';
import { floorForAutomation } from '@/domain/floor/for-automation';
import { TagStreams } from '@/domain/floor/readers/tag-streams';
import { RoutingTransport } from '@/domain/floor/transport/routing';
import { references } from '@/domain/insight/references/references';
import { WorkMetrics } from '@/domain/kit/work-metrics';
import type { Platform } from '@/domain/platform';
import { ClientPool } from '@/domain/resources/connections/client-pool';
import { openNetwork } from '@/domain/resources/outbound/network';
import { Singletons } from '@/lib/singletons';
import { openHeavyStepPool } from '../heavy-steps/pool';
import { createLog } from '../log';
import { readLoadLimits } from '../settings/limits';
import { readMasterKeys } from '../settings/master-keys';
import { type Environment, readOutboundPolicy } from '../settings/settings';
import { openServers } from './servers';

export function openPlatform(
  env: Environment,
  log: Logger = createLog(env.MILLRACE_LOG_LEVEL),
): Platform & AsyncDisposable {
  const network = openNetwork(readOutboundPolicy(env));
  const clients = new ClientPool(network);
  const singletons = new Singletons();
  const masterKeys = readMasterKeys(env);
  const loadLimits = readLoadLimits(env);
  const servers = openServers(env);
  const { db } = servers;
  const parts = { ...servers, log, keyring: new Keyring(db, masterKeys) };
  const metrics = new WorkMetrics();
  const platform: Platform & AsyncDisposable = {
    ...parts,
    loadLimits,
    services: { network, clients, singletons, offload: openHeavyStepPool() },
    references,
    versions: new VersionCache(db),
    events: new RunEvents(db, log),
    reads: new SharedReads(),
    intake: new Intake(db),
    progress: new SharedCommits((organizationId, batch) => storeProgress(db, organizationId, batch)),
    admissions: new Map(),
    caches: new RunCaches(),
    inline: new InlineRuns(),
    deviceTransport: new RoutingTransport(() => platform, parts),
    localBridges: new Map(),
    deviceRoutes: new DeviceRoutes(db, log),
    tagStreams: new TagStreams(db, log),
    load: new Load(db, loadLimits),
    metrics,
    runLog: new RunLog(metrics, log),
    floor: floorForAutomation(() => platform),
    servicesFor: (run) => servicesFor(platform, run),
    async [Symbol.asyncDispose]() {
      await platform.inline.stop();
      singletons[Symbol.dispose]();
      await Promise.all([clients.close(), network.close(), servers[Symbol.asyncDispose]()]);
    },
  };
  return platform;
}
