import { Client, Connection, WorkflowNotFoundError, type WorkflowOptions } from '@temporalio/client';
import { FairQueue } from '@/lib/fair-queue';
import type { RunAddress } from '@/model/run';
import { WAKE_SIGNAL, WORKFLOW_TYPE } from './contract';
import { explainFault, type TemporalServer } from './server';
import { signOfStall } from './stalls';

export interface TemporalSettings {
  server: TemporalServer;
  namespace: string;
  taskQueue: string;
}

const CALL_TIMEOUT_MS = 10_000;
const HEALTH_TIMEOUT_MS = 3_000;

// Runs are accepted far faster than Temporal takes them, and it holds 100 kB for each call that it has yet to answer.
const CALLS_AT_ONCE = { shared: 32, reserved: 8 };

export function workflowIdOf(runId: string): string {
  return `run-${runId}`;
}

export function runIdOf(workflowId: string | undefined): string | undefined {
  return workflowId?.slice(workflowIdOf('').length);
}

/** Hands runs to Temporal. It connects on first use, so that runs are accepted while Temporal is down. */
export class TemporalWorkflows {
  private readonly connection: Connection;
  private readonly client: Client;
  private readonly queue = new FairQueue(CALLS_AT_ONCE);

  constructor(private readonly settings: TemporalSettings) {
    this.connection = Connection.lazy({
      ...settings.server,
      // Recovery does the retrying, and gRPC would otherwise wait up to two minutes before it reconnects.
      interceptors: [],
      channelArgs: {
        'grpc.max_reconnect_backoff_ms': 1_000,
        'grpc.initial_reconnect_backoff_ms': 200,
        'grpc.enable_http_proxy': 0,
      },
    });
    this.client = new Client({ connection: this.connection, namespace: settings.namespace });
  }

  async start(run: RunAddress, notBefore = 0): Promise<void> {
    await this.queued(run, () => {
      const startDelay = Math.ceil(notBefore - Date.now());
      const options = { ...this.optionsFor(run), ...(startDelay > 0 && { startDelay }) };
      return this.client.workflow.start(WORKFLOW_TYPE, options);
    });
  }

  async wake(run: RunAddress): Promise<void> {
    const options = { ...this.optionsFor(run), signal: WAKE_SIGNAL, signalArgs: [] };
    await this.queued(run, () => this.client.workflow.signalWithStart(WORKFLOW_TYPE, options));
  }

  async abandon({ runId }: RunAddress): Promise<void> {
    const workflow = this.client.workflow.getHandle(workflowIdOf(runId));
    await this.within(CALL_TIMEOUT_MS, () => workflow.terminate()).catch((error: unknown) => {
      if (!(error instanceof WorkflowNotFoundError)) throw error;
    });
  }

  signOfStall({ runId }: RunAddress): Promise<string | undefined> {
    const workflow = this.client.workflow.getHandle(workflowIdOf(runId));
    return this.within(CALL_TIMEOUT_MS, () => workflow.describe()).then(
      (description) => signOfStall(description, this.settings.taskQueue),
      (error: unknown) => (error instanceof WorkflowNotFoundError ? undefined : Promise.reject(error)),
    );
  }

  async unavailableReason(): Promise<string | undefined> {
    const { server, namespace } = this.settings;
    try {
      await this.within(HEALTH_TIMEOUT_MS, () =>
        this.connection.workflowService.describeNamespace({ namespace }),
      );
      return undefined;
    } catch (error) {
      return explainFault(error, server, namespace);
    }
  }

  close(): Promise<void> {
    return this.connection.close();
  }

  private optionsFor({ organizationId, runId }: RunAddress): WorkflowOptions & { args: [RunAddress] } {
    return {
      workflowId: workflowIdOf(runId),
      taskQueue: this.settings.taskQueue,
      args: [{ organizationId, runId }],
      workflowIdConflictPolicy: 'USE_EXISTING',
      // Also how long a dead worker's tasks wait. At the default of 10 s, a worker that is short of processor time
      // finishes none in time, and spends what it has on replaying them.
      workflowTaskTimeout: '30s',
      // Activities inherit this, so one organization's backlog does not hold up another's steps.
      priority: { fairnessKey: organizationId },
    };
  }

  private queued<Result>({ organizationId }: RunAddress, call: () => Promise<Result>): Promise<Result> {
    return this.queue.during(organizationId, undefined, () => this.within(CALL_TIMEOUT_MS, call));
  }

  private within<Result>(timeoutMs: number, call: () => Promise<Result>): Promise<Result> {
    return this.connection.withDeadline(Date.now() + timeoutMs, call);
  }
}
