import { z } from 'zod';
import type { Choice } from '@/model/choices';
import { StepError } from '@/model/errors';
import type { Network } from '@/model/network';
import { readData } from '@/nodes/core/http/reply';
import { addressOf, type ModelConnection } from './connections';
import { providerFault } from './faults';

const openAiList = z.object({
  data: z.array(
    z.object({
      id: z.string(),
      display_name: z.string().nullish(),
      capabilities: z.object({ completion_chat: z.boolean().optional() }).nullish().catch(null),
    }),
  ),
});

const geminiList = z.object({
  models: z.array(
    z.object({
      name: z.string(),
      displayName: z.string().nullish(),
      supportedGenerationMethods: z.array(z.string()).default([]),
    }),
  ),
});

// OpenAI's list does not say what a model is for.
const NOT_FOR_TEXT = /embed|whisper|tts|dall-e|moderation|image|audio|realtime|transcribe|sora/;

function requestFor(
  type: string,
  key: string | undefined,
): { query: string; headers: Record<string, string> } {
  if (key === undefined) return { query: '', headers: {} };
  if (type === 'gemini') return { query: '?pageSize=1000', headers: { 'x-goog-api-key': key } };
  if (type === 'anthropic')
    return { query: '?limit=1000', headers: { 'x-api-key': key, 'anthropic-version': '2023-06-01' } };
  return { query: '', headers: { authorization: `Bearer ${key}` } };
}

function choicesIn(type: string, list: unknown): Choice[] | undefined {
  if (type === 'gemini') {
    return geminiList
      .safeParse(list)
      .data?.models.filter((model) => model.supportedGenerationMethods.includes('generateContent'))
      .map(({ name, displayName }) => ({
        value: name.replace(/^models\//, ''),
        detail: displayName ?? undefined,
      }));
  }
  return openAiList
    .safeParse(list)
    .data?.data.filter(({ id, capabilities }) =>
      type === 'openai' ? !NOT_FOR_TEXT.test(id) : capabilities?.completion_chat !== false,
    )
    .map(({ id, display_name: detail }) => ({ value: id, detail: detail ?? undefined }));
}

/** The models that write text, by name. */
export async function listModels(
  { type, fields }: Pick<ModelConnection, 'type' | 'fields'>,
  network: Network,
  signal: AbortSignal,
): Promise<Choice[]> {
  const { query, headers } = requestFor(type, fields.apiKey);
  const url = new URL(`${addressOf(type, fields)}/models${query}`);
  const reply = await network.request({ url, method: 'GET', headers, signal });
  if (reply.status >= 300) throw providerFault(url, reply);
  const choices = choicesIn(type, readData(reply));
  if (!choices)
    throw new StepError(
      'MODEL_REPLY',
      `${url.origin}${url.pathname} is no list of models. The address usually ends in /v1.`,
    );
  return [...new Map(choices.map((choice) => [choice.value, choice])).values()].sort((a, b) =>
    a.value.localeCompare(b.value),
  );
}
