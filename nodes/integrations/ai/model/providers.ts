import type { JSONValue, LanguageModel } from 'ai';
import { parseJson } from '@/formats/parse-json';
import { withLongNumbersAsText } from '@/lib/long-numbers-as-text';
import { addressOf, COMPATIBLE, type ModelConnection } from './connections';

export interface Provider {
  model: LanguageModel;
  options?: Record<string, Record<string, JSONValue>>;
  /** Missing where the provider has no web search. */
  searchTools?: Record<string, object>;
}

const MAX_SEARCHES = 5;

/** For providers that send a tool's input as JSON within the reply, where the SDK's parsing would round a long id. */
function keepingDigits(fetch: typeof globalThis.fetch): typeof globalThis.fetch {
  return async (...request) =>
    Response.json(withLongNumbersAsText(parseJson(await (await fetch(...request)).text(), 'It')));
}

/** `isStrict` says that the reply's schema, if there is one, leaves no value open. */
export async function providerOf(
  { type, fields }: ModelConnection,
  name: string,
  fetch: typeof globalThis.fetch,
  isStrict: boolean,
): Promise<Provider> {
  // Without a key or an address, the SDK would take the operator's from the environment.
  const settings = { apiKey: fields.apiKey ?? 'none', baseURL: addressOf(type, fields), fetch };
  if (type === 'anthropic') {
    const anthropic = (await import('@ai-sdk/anthropic')).createAnthropic({
      ...settings,
      fetch: keepingDigits(fetch),
    });
    return {
      model: anthropic(name),
      // Its own structured output takes only a few fields that may be null, and all of ours may.
      options: { anthropic: { structuredOutputMode: 'jsonTool' } },
      searchTools: { web_search: anthropic.tools.webSearch_20250305({ maxUses: MAX_SEARCHES }) },
    };
  }
  if (type === 'gemini') {
    const google = (await import('@ai-sdk/google')).createGoogle({
      ...settings,
      fetch: keepingDigits(fetch),
    });
    return { model: google(name), searchTools: { google_search: google.tools.googleSearch({}) } };
  }
  if (type === 'mistral') return { model: (await import('@ai-sdk/mistral')).createMistral(settings)(name) };

  const openai = (await import('@ai-sdk/openai')).createOpenAI(settings);
  if (type === COMPATIBLE)
    return { model: openai.chat(name), options: { openai: { strictJsonSchema: isStrict } } };
  return {
    model: openai(name),
    // OpenAI keeps every exchange unless it is told not to.
    options: { openai: { store: false, strictJsonSchema: isStrict } },
    searchTools: { web_search: openai.tools.webSearch({}) },
  };
}
