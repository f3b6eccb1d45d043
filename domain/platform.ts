import type { Logger } from 'pino';
import type { Database } from '@/db/database';
import { SharedCommits } from '@/db/shared-commits';
import { SharedReads } from '@/db/shared-reads';
import type { Broker } from '@/model/devices/broker';
import type { Services } from '@/model/node-runner';
import type { Keyring } from './access/secrets/keyring';
import { Load, type LoadLimits } from './automation/limits/load';
import { VersionCache } from './automation/processes/version-cache';
import { servicesFor } from './automation/run-services';
import { RunCaches } from './automation/runs/caches';
import { RunEvents } from './automation/runs/events';
import { InlineRuns } from './automation/runs/inline-runs';
import { Intake } from './automation/runs/intake';
import { storeProgress } from './automation/runs/progress';
import { RunLog } from './automation/runs/run-log';
import type { RunWorkflows } from './automation/runs/workflows';
import type { FloorContext } from './floor/context';
import { DeviceRoutes } from './floor/devices/routes';
import { floorForAutomation } from './floor/for-automation';
import { TagStreams } from './floor/readers/tag-streams';
import { RoutingTransport } from './floor/transport/routing';
import { references } from './insight/references/references';
import { WorkMetrics } from './kit/work-metrics';
import type { FileStore } from './resources/files/file-store';

export interface PlatformParts {
  db: Database;
  workflows: RunWorkflows;
  broker: Broker | { unavailableReason: string };
  files: FileStore;
  keyring: Keyring;
  loadLimits: LoadLimits;
  services: Omit<Services, 'files'>;
  log: Logger;
}

/** What use cases work with. Each role makes one, and keeps it for its whole life. */
export interface Platform extends PlatformParts, FloorContext {
  metrics: WorkMetrics;
}

export function createPlatform(parts: PlatformParts): Platform {
  const { db, log } = parts;
  const metrics = new WorkMetrics();
  const platform: Platform = {
    ...parts,
    references,
    versions: new VersionCache(db),
    events: new RunEvents(db, log),
    reads: new SharedReads(),
    caches: new RunCaches(),
    intake: new Intake(db),
    progress: new SharedCommits((organizationId, batch) => storeProgress(db, organizationId, batch)),
    admissions: new Map(),
    inline: new InlineRuns(),
    deviceTransport: new RoutingTransport(() => platform, parts),
    localBridges: new Map(),
    deviceRoutes: new DeviceRoutes(db, log),
    tagStreams: new TagStreams(db, log),
    load: new Load(db, parts.loadLimits),
    metrics,
    runLog: new RunLog(metrics, log),
    floor: floorForAutomation(() => platform),
    servicesFor: (run) => servicesFor(platform, run),
  };
  return platform;
}
