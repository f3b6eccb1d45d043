import type { UserModelMessage } from 'ai';
import { isObject, type JsonObject } from '@/lib/json';
import { StepError } from '@/model/errors';
import type { SendContext } from '@/model/node-runner';
import { METADATA_KEY } from '@/model/schema';
import { inField } from '@/nodes/kit/in-field';
import { defineSender } from '@/nodes/kit/sender';
import {
  nothingToRead,
  type Part,
  readingsOf,
  readMaterial,
  referenceParts,
  type Sources,
  sourcesOf,
  textPart,
  userMessage,
} from '../material/material';
import { FileReading } from '../material/read-files';
import type { Question } from '../model/ask';
import { allOnceSettled, type Models } from '../model/models';
import { jsonIn } from '../model/read-json';
import { withModels } from '../model/with-models';
import { converse, once } from './conversation';
import { type LlmConfig, llmNode } from './llm';

const COMBINE =
  'The input was too long to read at once. Here are your answers for each of its parts, in order. ' +
  'Give one answer for the whole input, in the form that you were asked for.';

function inBase64(part: Part): Part {
  return part.type === 'file' && part.data instanceof Uint8Array
    ? { ...part, data: Buffer.from(part.data).toString('base64') }
    : part;
}

/** A prompt can stand alone. It does not if the node has files to read, or is told where to find its input. */
function expectsMaterial({ config: { input, attachments }, files }: SendContext<LlmConfig>): boolean {
  return (attachments ?? files).length > 0 || JSON.stringify(input ?? null).includes('{{');
}

/** The input, or for one that is read in parts, the answers for each part. It is JSON, so that it can be kept. */
async function openingOf(
  context: SendContext<LlmConfig>,
  models: Models,
  question: Omit<Question, 'messages'>,
  sources: Sources,
): Promise<UserModelMessage> {
  const material = await readMaterial(sources, new FileReading(context));
  if (material.isBlank && expectsMaterial(context)) throw nothingToRead();
  const readings = readingsOf(material, context.config);
  if (readings.length === 1) return userMessage(readings.flat().map(inBase64));
  const replies = await allOnceSettled(
    readings.map((parts) => models.ask({ ...question, messages: [userMessage(parts)] })),
  );
  const answers = replies.map(({ text }, index) => textPart(`Part ${index + 1}:\n${text}`));
  return userMessage([...referenceParts(material), textPart(COMBINE), ...answers].map(inBase64));
}

function fieldsOf(text: string): JsonObject {
  const json = jsonIn(text);
  if (isObject(json)) return json;
  return { output: Array.isArray(json) ? json : text };
}

export const llmRunner = defineSender(llmNode, {
  request: async (context) => ({
    model: context.config.model,
    prompt: inField('prompt', () => context.evaluate.text(context.config.prompt)),
    ...(await sourcesOf(context)),
  }),
  async send({ model, prompt: instructions, ...toRead }, context) {
    const { config } = context;
    const { temperature, topP, maxTokens } = config;
    const question = { model, temperature, topP, maxTokens, instructions };

    const { result: answer, llm } = await withModels(context, config, async (models) => {
      const opening = await once(context, models, 'opening', () =>
        openingOf(context, models, question, toRead),
      );
      const answered = await converse(context, models, question, opening);
      if ('lookAgainAt' in answered || answered.text.trim() !== '') return answered;
      throw new StepError('MODEL_REPLY', 'The model gave an empty reply. A retry may help.', {
        retryable: true,
      });
    });
    if ('lookAgainAt' in answer) return answer;

    const { text, sources, toolRuns } = answer;
    return {
      output: {
        ...fieldsOf(text),
        [METADATA_KEY]: { llm: { ...llm, ...(sources.length > 0 && { sources }) } },
      },
      files: config.passthroughFiles ? context.files : [],
      ...(toolRuns.length > 0 && { details: { toolRuns } }),
    };
  },
  abandon: async ({ services, step }) => services.run?.cancelSubprocesses(step),
});
