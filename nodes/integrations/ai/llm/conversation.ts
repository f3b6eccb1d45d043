import type { ModelMessage } from 'ai';
import type { JsonObject } from '@/lib/json';
import { StepError } from '@/model/errors';
import type { SendContext } from '@/model/node-runner';
import type { Pending } from '@/model/run-services';
import type { Question, Reply, Source } from '../model/ask';
import type { Models, Tally } from '../model/models';
import type { LlmConfig } from './llm';
import { named, offered, runRound, type ToolRun } from './tools';

type Context = SendContext<LlmConfig>;

export interface Answer {
  text: string;
  sources: Source[];
  toolRuns: ToolRun[];
}

const roundKey = (round: number): string => `round ${round}`;

/**
 * A step that waits for a tool, or is tried again, starts from its beginning. What was worked out before is then
 * read back, with its tokens, so that it is neither paid for nor decided twice.
 */
export async function once<Value>(
  { services: { run }, step, config }: Context,
  models: Models,
  key: string,
  work: () => Promise<Value>,
  isWorthKeeping: (value: Value) => boolean = () => true,
): Promise<Value> {
  if (!run || !config.tools?.length) return work();
  const known = await run.readNote(step, key);
  if (known) {
    models.add(known.tally as Tally);
    return known.value as Value;
  }
  const before = { ...models.tally };
  const value = await work();
  if (!isWorthKeeping(value)) return value;
  const tally = Object.fromEntries(
    Object.entries(models.tally).map(([name, sum]) => [name, sum - before[name as keyof Tally]]),
  );
  return (await run.keepNote(step, key, { value, tally } as JsonObject)).value as Value;
}

/** Asks, and runs the tools that the model calls, until it answers. */
export async function converse(
  context: Context,
  models: Models,
  question: Omit<Question, 'messages'>,
  opening: ModelMessage,
): Promise<Answer | Pending> {
  const { maxToolRounds, webSearch } = context.config;
  const tools = named(context.config.tools ?? []);
  const messages = [opening];
  const sources = new Map<string, Source>();
  const toolRuns: ToolRun[] = [];
  for (let round = 0; ; round += 1) {
    const ask = (): Promise<Reply> => models.ask({ ...question, messages, webSearch, tools: offered(tools) });
    const mayCall = round < maxToolRounds;
    const reply = await once(
      context,
      models,
      roundKey(round),
      ask,
      ({ wantsTools }) => wantsTools && mayCall,
    );
    for (const source of reply.sources) sources.set(source.url, source);
    if (!reply.wantsTools) return { text: reply.text, sources: [...sources.values()], toolRuns };
    if (!mayCall) {
      throw new StepError(
        'MODEL_TOOL_ROUNDS',
        `The model still wanted tools after the limit of ${maxToolRounds} rounds. Raise "maxToolRounds", or narrow the prompt.`,
        { details: { toolRuns } },
      );
    }
    const answered = await runRound(context, tools, reply.toolCalls, round);
    if ('lookAgainAt' in answered) return answered;
    messages.push(...reply.messages, ...answered.messages);
    toolRuns.push(...answered.runs);
  }
}
