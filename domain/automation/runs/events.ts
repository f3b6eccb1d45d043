import type { Logger } from 'pino';
import type { Database } from '@/db/database';
import { OnFirstUse } from '@/lib/on-first-use';

/** `milestone` is an answer or the end of the run. `progress` is any other change. */
export type RunEvent = 'progress' | 'milestone';

const CHANNEL = 'millrace_runs';
const PROGRESS_DELAY_MS = 100;

// A notification holds under 8,000 bytes, and each entry takes 47.
const ENTRIES_PER_NOTIFICATION = 150;

// Notifications are only a hint, and one is lost when its sender dies or the listener is reconnecting.
const LOOK_AGAIN_MS = 2_000;

/**
 * Tells every process that a run has changed. It notifies after the commit and in batches, because a
 * transaction that notifies takes a lock that makes all such commits wait for each other.
 */
export class RunEvents {
  private readonly unsent = new Map<string, RunEvent>();
  private readonly watchers = new Map<string, Set<(event: string) => void>>();
  private sending: NodeJS.Timeout | undefined;
  private hurrying: NodeJS.Immediate | undefined;
  private readonly listening = new OnFirstUse(() => this.db.listen(CHANNEL, (payload) => this.hear(payload)));

  constructor(
    private readonly db: Database,
    private readonly log: Logger,
  ) {}

  announce(runId: string, event: RunEvent): void {
    if (this.unsent.get(runId) !== 'milestone') this.unsent.set(runId, event);
    if (event === 'milestone') this.hurrying ??= setImmediate(() => this.send());
    else this.sending ??= setTimeout(() => this.send(), PROGRESS_DELAY_MS).unref();
  }

  /** Yields at once, and then whenever the run may have changed, until `signal` aborts. */
  async *watch(runId: string, wanted: RunEvent, signal: AbortSignal): AsyncGenerator<void> {
    try {
      await this.listening.get();
    } catch (error) {
      this.log.warn({ err: error }, 'Could not listen for changes to runs.');
    }
    let changed = Promise.withResolvers<void>();
    const wake = (): void => changed.resolve();
    const watcher = (event: string): void => {
      if (event === 'milestone' || wanted === 'progress') wake();
    };
    const ofThisRun = this.watchers.get(runId) ?? new Set();
    this.watchers.set(runId, ofThisRun.add(watcher));
    const fallback = setInterval(wake, LOOK_AGAIN_MS);
    signal.addEventListener('abort', wake);
    try {
      while (!signal.aborted) {
        yield;
        await changed.promise;
        changed = Promise.withResolvers();
      }
    } finally {
      clearInterval(fallback);
      signal.removeEventListener('abort', wake);
      ofThisRun.delete(watcher);
      if (ofThisRun.size === 0) this.watchers.delete(runId);
    }
  }

  private hear(payload: string): void {
    for (const entry of payload.split(' ')) {
      const [runId = '', event = ''] = entry.split(':');
      for (const watcher of this.watchers.get(runId) ?? []) watcher(event);
    }
  }

  private send(): void {
    clearTimeout(this.sending);
    clearImmediate(this.hurrying);
    this.sending = undefined;
    this.hurrying = undefined;
    const entries = [...this.unsent].map(([runId, event]) => `${runId}:${event}`);
    this.unsent.clear();
    while (entries.length > 0) {
      this.db
        .notify(CHANNEL, entries.splice(0, ENTRIES_PER_NOTIFICATION).join(' '))
        .catch((error: unknown) => this.log.debug({ err: error }, 'Could not announce changes to runs.'));
    }
  }
}
