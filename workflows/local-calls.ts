import { ApplicationFailure, condition } from '@temporalio/workflow';
import type { RunAddress } from '@/model/run';
import { local } from './activities';
import type { LocalCall, LocalWork } from './contract';

interface Queued {
  call: LocalCall;
  resolve(result: unknown): void;
  reject(error: unknown): void;
}

/**
 * Sends the calls of all branches together, in one local activity at a time. Several at once do not replay
 * reliably: after a failed workflow task, a history that had them left its workflow hanging.
 */
export class LocalCalls {
  private readonly queue: Queued[] = [];
  private isSending = false;

  constructor(private readonly run: RunAddress) {}

  /** `subject` tells calls of one method apart, so that a result can never reach the wrong branch. */
  call<Method extends keyof LocalWork>(
    method: Method,
    subject: string,
    ...args: LocalWork[Method] extends (run: RunAddress, ...rest: infer Rest) => unknown ? Rest : never
  ): Promise<Awaited<ReturnType<LocalWork[Method]>>> {
    return new Promise((resolve, reject) => {
      this.queue.push({ call: { key: `${method} ${subject}`, method, args }, resolve, reject });
      if (!this.isSending) void this.send();
    });
  }

  private async send(): Promise<void> {
    this.isSending = true;
    // A condition is looked at only when every branch has gone as far as it can, so all their calls are in.
    const branchesHaveSettled = (): Promise<void> => condition(() => true);
    for (await branchesHaveSettled(); this.queue.length > 0; await branchesHaveSettled()) {
      const batch = this.queue.splice(0);
      try {
        const results = await local.callTogether(
          this.run,
          batch.map(({ call }) => call),
        );
        const byKey = new Map(results);
        if (batch.some(({ call }) => !byKey.has(call.key)))
          throw ApplicationFailure.create({ message: 'The history is of other calls.' });
        for (const { call, resolve } of batch) resolve(byKey.get(call.key));
      } catch (error) {
        for (const { reject } of batch) reject(error);
      }
    }
    this.isSending = false;
  }
}
