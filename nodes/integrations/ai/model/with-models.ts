import type { JsonObject } from '@/lib/json';
import { StepError } from '@/model/errors';
import type { SendContext } from '@/model/node-runner';
import { openConnection } from '@/nodes/kit/connections/open';
import { MODEL_CONNECTIONS } from './connections';
import { Models } from './models';

interface Settings {
  connection: string;
  model: string;
  maxConcurrency: number;
}

/** Gives what `work` gave, and what it cost as `_metadata.llm` has it. A failure's details say the cost too. */
export async function withModels<Result>(
  context: SendContext<unknown>,
  { connection: name, model, maxConcurrency }: Settings,
  work: (models: Models) => Promise<Result>,
): Promise<{ result: Result; llm: JsonObject }> {
  const connection = await openConnection(context.services, name, MODEL_CONNECTIONS);
  const models = new Models(connection, context, maxConcurrency);
  const startedAt = performance.now();
  const cost = (): JsonObject => ({
    model,
    provider: connection.type,
    ...models.tally,
    duration_ms: Math.round(performance.now() - startedAt),
  });
  try {
    return { result: await work(models), llm: cost() };
  } catch (error) {
    if (!(error instanceof StepError) || models.tally.calls === 0) throw error;
    throw new StepError(error.code, error.message, {
      ...error.options,
      details: { ...error.options.details, llm: cost() },
    });
  }
}
