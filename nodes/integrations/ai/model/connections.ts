import { z } from 'zod';
import { type ConnectionType, defineConnectionType, type OpenConnection } from '@/model/connection-type';
import { baseUrl, baseUrlField } from '@/nodes/kit/connections/base-url';
import { headerValue } from '@/nodes/kit/connections/server-fields';

export const COMPATIBLE = 'openai.compatible';

const PUBLIC_ADDRESSES: Record<string, string> = {
  openai: 'https://api.openai.com/v1',
  anthropic: 'https://api.anthropic.com/v1',
  gemini: 'https://generativelanguage.googleapis.com/v1beta',
  mistral: 'https://api.mistral.ai/v1',
};

export interface ModelFields {
  apiKey?: string | undefined;
  baseUrl?: string | undefined;
  plainReplies?: boolean | undefined;
}

export type ModelConnection = OpenConnection<ModelFields>;

export function addressOf(type: string, fields: ModelFields): string {
  return fields.baseUrl ?? PUBLIC_ADDRESSES[type] ?? '';
}

function hosted(
  type: string,
  title: string,
  keysAt: string,
): ConnectionType<{ apiKey: string; baseUrl?: string | undefined }> {
  return defineConnectionType({
    type,
    title,
    description: `Models of ${title}, for the nodes that ask a model or extract data.`,
    schema: z.strictObject({ apiKey: headerValue(), baseUrl: baseUrl() }),
    form: {
      apiKey: { label: 'API key', secret: true, hint: `From ${keysAt}.` },
      baseUrl: baseUrlField('Address', addressOf(type, {})),
    },
    summary: (fields) => new URL(addressOf(type, fields)).host,
  });
}

const compatibleConnection = defineConnectionType({
  type: COMPATIBLE,
  title: 'OpenAI-compatible',
  description: "Any server with OpenAI's chat completions, such as Ollama, vLLM or a gateway.",
  schema: z.strictObject({
    baseUrl: baseUrl().unwrap(),
    apiKey: headerValue().optional(),
    plainReplies: z.boolean().optional(),
  }),
  form: {
    baseUrl: {
      label: 'Address',
      placeholder: 'https://models.example.com/v1',
      hint: 'All that comes before /chat/completions.',
    },
    apiKey: { label: 'API key', secret: true, hint: 'If the server asks for one.' },
    plainReplies: {
      label: 'It has no structured output',
      control: 'checkbox',
      hint: 'JSON is then asked for in the prompt alone, and checked as ever.',
      advanced: true,
      keepsSecrets: () => true,
    },
  },
  summary: (fields) => new URL(fields.baseUrl).host,
});

export const MODEL_CONNECTIONS = [
  hosted('openai', 'OpenAI', 'platform.openai.com, under API keys'),
  hosted('anthropic', 'Anthropic', 'the Claude Console, under API keys'),
  hosted('gemini', 'Google Gemini', 'Google AI Studio'),
  hosted('mistral', 'Mistral', 'console.mistral.ai, under API keys'),
  compatibleConnection,
] as ConnectionType<ModelFields>[];
