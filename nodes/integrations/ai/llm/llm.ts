import { z } from 'zod';
import { flag, identifier, textTemplate, wholeNumber } from '@/model/fields';
import { type ConfigOf, defineNode } from '@/model/node-definition';
import { displayName } from '@/model/process-file';
import { METADATA_KEY } from '@/model/schema';
import {
  MODEL_HINT,
  MODEL_TIMEOUT_SECONDS,
  maxConcurrency,
  model,
  modelConnection,
  READING_HINTS,
  readingFields,
} from '../model/fields';

const MAX_TOOL_ROUNDS = 20;

const parameter = z.strictObject({
  name: identifier()
    .refine((name) => name !== '__proto__', 'is reserved')
    .describe("A field of that process's input."),
  type: z
    .enum(['text', 'number', 'integer', 'boolean', 'date'])
    .default('text')
    .describe('What the model must give.'),
  description: z.string().max(2_000).optional().describe('For the model.'),
  optional: flag(false, 'Whether the model may leave it out.'),
});

const tool = z.strictObject({
  process: displayName().describe(
    "A process's name or id. Its published version runs, and the model reads its result.",
  ),
  description: z.string().min(1).max(2_000).describe('Tells the model what it does, and when to use it.'),
  parameters: z
    .array(parameter)
    .max(50)
    .refine((all) => new Set(all.map(({ name }) => name)).size === all.length, 'must not use a name twice')
    .optional()
    .describe("That process's input."),
});

export const llmNode = defineNode({
  type: 'llm',
  title: 'Ask a model',
  family: 'AI',
  icon: 'sparkles',
  description:
    'Gives a [language model](../guide/models.md#llm) a prompt, the input and its files. The model may search the web, and call other processes as ' +
    'tools.',
  output:
    'The fields of the reply if it is a JSON object, and otherwise the reply as `output`. `_metadata.llm` has the `model`, ' +
    '`provider`, `calls`, `prompt_tokens`, `completion_tokens`, `duration_ms` and any `sources`.',
  nature: 'effect',
  heavy: true,
  reachesOut: true,
  // The tools that it has started are noted, and are not run again.
  isSafeToRepeat: () => true,
  timeoutSeconds: MODEL_TIMEOUT_SECONDS,
  config: z.strictObject({
    connection: modelConnection(),
    model: model(),
    prompt: textTemplate().min(1).describe('What the model is to do. It is sent as the system message.'),
    ...readingFields.shape,
    temperature: z.number().min(0).max(1).default(0.7).describe('From 0, for the likeliest reply, to 1.'),
    topP: z
      .number()
      .min(0)
      .max(1)
      .optional()
      .describe("Top-p sampling. Without it, the provider's own, which is usually 1."),
    webSearch: flag(false, 'With OpenAI, Anthropic and Gemini.'),
    tools: z.array(tool).max(50).optional().describe('Processes that the model may call.'),
    maxToolRounds: wholeNumber(1, MAX_TOOL_ROUNDS)
      .default(5)
      .describe('How often the model may call tools before it must answer.'),
    maxConcurrency: maxConcurrency(3),
  }),
  example: {
    connection: 'OpenAI',
    model: 'gpt-4o',
    prompt: 'Sum up this mail as JSON, with "summary" and "sentiment".',
  },
  exampleOutput: ({ model: name }) => ({
    output: '',
    [METADATA_KEY]: {
      llm: { model: name, provider: '', calls: 1, prompt_tokens: 0, completion_tokens: 0, duration_ms: 0 },
    },
  }),
  summary: ({ model: name, tools = [] }) =>
    `${name}${tools.length > 0 ? `, ${tools.length} ${tools.length === 1 ? 'tool' : 'tools'}` : ''}`,
  form: {
    fields: {
      connection: { description: '' },
      model: MODEL_HINT,
      prompt: {
        control: 'longText',
        description: 'Ask for a JSON object, and its fields become the output.',
      },
      ...READING_HINTS,
      webSearch: { label: 'Search the web' },
      tools: {
        item: 'tool',
        fields: {
          process: { control: 'process', description: '' },
          description: { control: 'longText' },
          parameters: {
            item: 'parameter',
            inline: true,
            fields: { type: { options: { integer: 'Whole number', boolean: 'Yes or no' } } },
          },
        },
      },
      topP: { label: 'Top-p', advanced: true },
      maxToolRounds: { label: 'Most rounds of tool calls', advanced: true },
    },
  },
});

export type LlmConfig = ConfigOf<typeof llmNode>;
export type Tool = NonNullable<LlmConfig['tools']>[number];
