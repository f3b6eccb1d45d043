import type { FinishReason, ModelMessage, ToolSet, Warning } from 'ai';
import type { Json, JsonObject } from '@/lib/json';
import { messageOf, StepError } from '@/model/errors';
import type { Network } from '@/model/network';
import { COMPATIBLE, type ModelConnection } from './connections';
import { guardedFetch } from './guarded-fetch';
import { providerOf } from './providers';
import { withoutThoughts } from './read-json';

export interface Sampling {
  model: string;
  temperature?: number | undefined;
  topP?: number | undefined;
  maxTokens?: number | undefined;
}

export interface Question extends Sampling {
  instructions: string;
  messages: ModelMessage[];
  /** The JSON Schema of the reply. */
  shape?: { schema: JsonObject; isStrict: boolean };
  tools?: { name: string; description: string; parameters: JsonObject }[];
  webSearch?: boolean;
}

export type ToolCall = { id: string; name: string; input: Json };
export type Source = { url: string; title: string | null };

export interface Reply {
  text: string;
  finishReason: FinishReason;
  /** Those that are ours to answer. */
  toolCalls: ToolCall[];
  /** It is waiting for answers. The SDK has already answered any call that made no sense. */
  wantsTools: boolean;
  /** To go on with the conversation. */
  messages: ModelMessage[];
  sources: Source[];
  warnings: string[];
  /** The SDK held back the web search, or the tools beside it, as this model cannot have them. */
  lackedTools: boolean;
  promptTokens: number;
  completionTokens: number;
}

const MAX_TOKENS = 2 ** 31 - 1;

function counted(tokens: number | undefined): number {
  return Math.min(Math.max(Math.round(tokens ?? 0), 0), MAX_TOKENS);
}

/** Files are always sent as bytes, so only a reply could name an address, and the SDK would dial it unguarded. */
async function downloadNothing(wanted: unknown[]): Promise<never[]> {
  if (wanted.length === 0) return [];
  throw new StepError('MODEL_REPLY', 'The reply names a file to download, which is not done.');
}

function asStepError(error: unknown): StepError {
  if (error instanceof StepError) return error;
  const reason = messageOf(error).slice(0, 300).replace(/\.$/, '');
  if (error instanceof Error && /Unsupported|InvalidArgument|InvalidPrompt/.test(error.name))
    return new StepError(
      'MODEL_REQUEST',
      `This provider cannot take the request: ${reason}. A retry will not help.`,
    );
  return new StepError(
    'MODEL_REPLY',
    `The provider's reply could not be read: ${reason}. A retry may help.`,
    { retryable: true },
  );
}

async function generate(
  connection: ModelConnection,
  network: Network,
  signal: AbortSignal,
  question: Question,
): Promise<Reply> {
  const { messages, shape, tools = [], webSearch, temperature, topP, maxTokens } = question;
  const { generateText, jsonSchema, Output } = await import('ai');
  const provider = await providerOf(
    connection,
    question.model,
    guardedFetch(network, signal),
    shape?.isStrict ?? true,
  );
  if (webSearch && !provider.searchTools)
    throw new StepError(
      'MODEL_REQUEST',
      `"${connection.name}" has no web search, which only OpenAI, Anthropic and Gemini offer.`,
    );
  const toolSet: ToolSet = {
    ...Object.fromEntries(
      tools.map(({ name, description, parameters }) => [
        name,
        { description, inputSchema: jsonSchema(parameters) },
      ]),
    ),
    // The providers' packages have a copy of their own of these types.
    ...(webSearch && (provider.searchTools as ToolSet)),
  };
  // Many compatible servers take the schema and then ignore it.
  const spelledOut =
    shape && connection.type === COMPATIBLE
      ? `\n\nReply with JSON of this schema:\n${JSON.stringify(shape.schema)}`
      : '';
  const format = shape && !connection.fields.plainReplies && { type: 'json' as const, schema: shape.schema };
  const warnings: Warning[] = [];

  const result = await generateText({
    model: provider.model,
    providerOptions: provider.options,
    instructions: question.instructions + spelledOut,
    messages,
    tools: Object.keys(toolSet).length > 0 ? toolSet : undefined,
    // As text, since the SDK's own parsing would lose a long id's digits, and a bad reply with its token count.
    output: format ? { ...Output.text(), responseFormat: Promise.resolve(format) } : undefined,
    temperature,
    topP,
    maxOutputTokens: maxTokens,
    maxRetries: 0,
    abortSignal: signal,
    experimental_download: downloadNothing,
    telemetry: { isEnabled: false },
    onWarning: (event) => void warnings.push(...event.warnings),
  });

  const { finishReason, usage } = result;
  const calls = result.toolCalls.filter(({ providerExecuted }) => !providerExecuted);
  return {
    text: withoutThoughts(finishReason === 'stop' ? result.output : result.text),
    finishReason,
    toolCalls: calls
      .filter(({ invalid }) => !invalid)
      .map(({ toolCallId: id, toolName: name, input }) => ({ id, name, input: input as Json })),
    wantsTools: calls.length > 0,
    messages: result.responseMessages,
    sources: result.sources.flatMap((source) =>
      source.sourceType === 'url' ? [{ url: source.url, title: source.title ?? null }] : [],
    ),
    warnings: warnings.map((warning) =>
      'feature' in warning ? (warning.details ?? `${warning.feature} is not supported`) : warning.message,
    ),
    lackedTools: warnings.some(
      (warning) => 'feature' in warning && warning.feature.includes('provider-defined tool'),
    ),
    promptTokens: counted(usage.inputTokens),
    completionTokens: counted(usage.outputTokens),
  };
}

/** One call to a model, through the AI SDK. It fails with a `StepError`. */
export function ask(...args: Parameters<typeof generate>): Promise<Reply> {
  return generate(...args).catch((error: unknown) => Promise.reject(asStepError(error)));
}
