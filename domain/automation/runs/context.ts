import type { SharedCommits } from '@/db/shared-commits';
import type { ConnectionContext } from '@/domain/resources/connections/context';
import type { FileContext } from '@/domain/resources/files/context';
import type { Services } from '@/model/node-runner';
import type { Load, LoadLimits } from '../limits/load';
import type { ProcessContext } from '../processes/context';
import type { RunCaches } from './caches';
import type { RunEvents } from './events';
import type { Floor } from './floor';
import type { InlineRuns } from './inline-runs';
import type { Intake } from './intake';
import type { Advanced, Progress } from './progress';
import type { RunLog } from './run-log';
import type { CallingRun, RunRow } from './run-rows';
import type { WorkflowContext } from './workflows';

export type ServedRun = CallingRun & Pick<RunRow, 'files'>;

/** What it takes to start a run and carry it. */
export interface AutomationContext extends ProcessContext, ConnectionContext, FileContext, WorkflowContext {
  floor: Floor;
  events: RunEvents;
  caches: RunCaches;
  intake: Intake;
  progress: SharedCommits<Progress, Advanced | undefined>;
  inline: InlineRuns;
  /** The processes with an admission under way, and whether another has been asked for since it began. */
  admissions: Map<string, { again: boolean }>;
  load: Load;
  loadLimits: LoadLimits;
  runLog: RunLog;
  /** Reached through here because a subprocess starts a run, which needs services in its turn. */
  servicesFor(run: ServedRun): Services;
}
