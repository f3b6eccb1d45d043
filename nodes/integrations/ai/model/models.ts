import { FairQueue } from '@/lib/fair-queue';
import { StepError } from '@/model/errors';
import type { RunnerContext } from '@/model/node-runner';
import { ask, type Question, type Reply } from './ask';
import type { ModelConnection } from './connections';

type Context = Pick<RunnerContext<unknown>, 'signal'> &
  Partial<Pick<RunnerContext<unknown>, 'step' | 'log'>> & {
    services: Pick<RunnerContext<unknown>['services'], 'network' | 'recordModelCall'>;
  };

export type Tally = { calls: number; prompt_tokens: number; completion_tokens: number };

function requireUsable(
  { finishReason, completionTokens, lackedTools }: Reply,
  { model, maxTokens }: Question,
): void {
  if (lackedTools)
    throw new StepError(
      'MODEL_REQUEST',
      `"${model}" cannot search the web, or not beside tools. A retry will not help: choose a newer model.`,
    );
  if (finishReason === 'length') {
    const limit = maxTokens
      ? `"maxTokens" (${maxTokens})`
      : `the model's token limit, after ${completionTokens} tokens`;
    throw new StepError(
      'MODEL_CUT_OFF',
      `The reply was cut off by ${limit}. A retry will not help: raise "maxTokens", or ask for less.`,
    );
  }
  if (finishReason === 'content-filter')
    throw new StepError(
      'MODEL_REFUSED',
      "The provider's content filter withheld the reply. A retry will not help.",
    );
  if (finishReason === 'error')
    throw new StepError('MODEL_REPLY', 'The model broke off its reply. A retry may help.', {
      retryable: true,
    });
}

/** A connection's models, for one step: it bounds the calls in flight, and counts and records every token. */
export class Models {
  readonly tally: Tally = { calls: 0, prompt_tokens: 0, completion_tokens: 0 };
  private readonly slots: FairQueue;
  private readonly warned = new Set<string>();
  private failure: unknown;

  constructor(
    readonly connection: ModelConnection,
    private readonly context: Context,
    concurrency = 1,
  ) {
    this.slots = new FairQueue({ each: concurrency });
  }

  add({ calls, prompt_tokens, completion_tokens }: Tally): void {
    this.tally.calls += calls;
    this.tally.prompt_tokens += prompt_tokens;
    this.tally.completion_tokens += completion_tokens;
  }

  /** Once a call has failed the step is lost, so those still waiting are not paid for. */
  ask(question: Question): Promise<Reply> {
    // Without the signal: a step that waits for its own calls is at work, and its clock must go on.
    return this.slots.during('calls', undefined, async () => {
      this.context.signal.throwIfAborted();
      if (this.failure) throw this.failure;
      try {
        return await this.call(question);
      } catch (error) {
        this.failure ??= error;
        throw error;
      }
    });
  }

  private async call(question: Question): Promise<Reply> {
    const { services, signal, step, log } = this.context;
    const reply = await ask(this.connection, services.network, signal, question);
    const { promptTokens, completionTokens } = reply;
    this.add({ calls: 1, prompt_tokens: promptTokens, completion_tokens: completionTokens });
    const { name: connection, type: provider } = this.connection;
    await services.recordModelCall?.({
      step,
      connection,
      provider,
      model: question.model,
      promptTokens,
      completionTokens,
    });
    for (const warning of reply.warnings.filter((each) => !this.warned.has(each))) {
      this.warned.add(warning);
      log?.('warn', `${question.model}: ${warning.replaceAll('maxOutputTokens', '"maxTokens"')}`);
    }
    requireUsable(reply, question);
    return reply;
  }
}

/** As `Promise.all`, but a failure waits for the calls in flight, so that their tokens are counted. */
export async function allOnceSettled<Value>(work: Promise<Value>[]): Promise<Value[]> {
  await Promise.allSettled(work);
  return Promise.all(work);
}
