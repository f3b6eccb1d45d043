import type { ChildProcess, Serializable, SpawnOptions } from 'node:child_process';
import type { Socket } from 'node:net';
import { unlessAborted } from '../abort';
import { HEAVY_CALL_MS, lowerPriority } from './low-priority';

/** Ctrl-C must not fail a step that the server is about to finish. So the process must end when its channel closes. */
export const DETACHED: SpawnOptions = { stdio: ['ignore', 'ignore', 'ignore', 'ipc'], detached: true };

/** A child process that answers each call with one reply. It keeps this process alive only while one is awaited. */
export class CallProcess<Call, Reply> {
  isUsable = true;
  protected awaited: PromiseWithResolvers<Reply> | undefined;

  /** `afterDeath` is given a signal's name, an exit code or a message, and makes of it the call's reply or error. */
  constructor(
    protected readonly child: ChildProcess,
    private readonly afterDeath: (cause: string) => Reply | Error,
  ) {
    child
      .on('message', (reply) => this.awaited?.resolve(reply as Reply))
      .on('error', ({ message }) => this.fail(message))
      .on('close', (code, killer) => this.fail(killer ?? `exit code ${code}`));
  }

  /** The process is killed if the signal aborts. */
  run(call: Call, signal: AbortSignal): Promise<Reply> {
    this.send(call);
    const heavy = setTimeout(lowerPriority, HEAVY_CALL_MS, this.child);
    return this.nextReply(signal).finally(() => clearTimeout(heavy));
  }

  stop(): void {
    this.isUsable = false;
    this.child.kill('SIGKILL');
  }

  protected send(call: Call): void {
    this.child.send(call as Serializable);
  }

  protected async nextReply(signal: AbortSignal): Promise<Reply> {
    this.awaited = Promise.withResolvers();
    this.hold('ref');
    try {
      return await unlessAborted(this.awaited.promise, signal);
    } catch (error) {
      this.stop();
      throw error;
    } finally {
      this.awaited = undefined;
      this.hold('unref');
    }
  }

  protected fail(cause: string): void {
    this.stop();
    const outcome = this.afterDeath(cause);
    if (outcome instanceof Error) this.awaited?.reject(outcome);
    else this.awaited?.resolve(outcome);
  }

  private hold(how: 'ref' | 'unref'): void {
    const { child } = this;
    for (const handle of [child, child.channel, ...(child.stdio as (Socket | null)[])]) handle?.[how]();
  }
}
