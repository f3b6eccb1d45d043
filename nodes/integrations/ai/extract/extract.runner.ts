import { fieldCalled } from '@/formats/schemas/conform';
import { requireSchema } from '@/formats/schemas/fields';
import { isListOrObject, isObject, type Json, type JsonObject } from '@/lib/json';
import type { RequestContext, RunnerResult, SendContext } from '@/model/node-runner';
import type { FileHandle } from '@/model/run';
import { unreadable } from '@/model/run-files';
import { type Block, couplingOf, findBlock, METADATA_KEY, pointsByPath, type Schema } from '@/model/schema';
import { chosenFiles } from '@/nodes/kit/files/choose';
import { inField } from '@/nodes/kit/in-field';
import { defineSender } from '@/nodes/kit/sender';
import { asText, isBlank } from '../material/as-text';
import {
  fileParts,
  inputOf,
  type Material,
  nothingToRead,
  type Part,
  readingsOf,
  readMaterial,
  type Sources,
  sourcesOf,
} from '../material/material';
import { FileReading } from '../material/read-files';
import { withModels } from '../model/with-models';
import { makeBlocks, runOwnCode } from './blocks';
import { type ExtractConfig, extractNode, wantedBlocks } from './extract';
import { readBlock } from './read-block';
import { INSTRUCTIONS } from './reader';
import type { Target } from './targeted';

type Context = SendContext<ExtractConfig>;

/** Without a model, there is only something to read. */
type Request = Sources & {
  model?: string;
  prompt?: string;
  /** For each targeted field. */
  hintImages?: FileHandle[][];
};

async function requestOf(context: RequestContext<ExtractConfig>): Promise<Request> {
  const { deterministic, preprocess, model, systemPrompt = '', targetedFields } = context.config;
  if (deterministic)
    return preprocess ? sourcesOf(context) : { input: inputOf(context), attachments: [], contextFiles: [] };
  return {
    model,
    prompt: inField('systemPrompt', () => context.evaluate.text(systemPrompt)) || INSTRUCTIONS,
    ...(await sourcesOf(context)),
    hintImages:
      targetedFields &&
      (await Promise.all(
        targetedFields.map(({ hintImages }) => chosenFiles(context, hintImages, 'hintImages')),
      )),
  };
}

/** Code can read only text, so for it every attachment is made into that. */
async function preprocessed(
  context: Context,
  sources: Sources,
  reading: FileReading,
  code: NonNullable<ExtractConfig['preprocess']>,
): Promise<{ value: Json; material: Material }> {
  const material = await readMaterial(sources, reading, { onlyText: true });
  const value = await runOwnCode(context, 'The preprocessing code', code, {
    data: sources.input,
    text: material.text,
  });
  return { value, material: { ...material, text: asText(value), isBlank: isBlank(value) } };
}

async function withoutModel(context: Context, request: Request, schema: Schema): Promise<RunnerResult> {
  const { preprocess, blocks } = context.config;
  const given = preprocess
    ? (await preprocessed(context, request, new FileReading(context), preprocess)).value
    : request.input;
  const wanted = wantedBlocks(schema, blocks);
  const mayBeBare =
    wanted.length === 1 || schema.blocks.filter(({ name }) => !couplingOf(schema, name)).length === 1;
  async function read(block: Block): Promise<Json> {
    const keyed = isObject(given) ? fieldCalled(given, block.name, block.points) : undefined;
    if (keyed === null || isListOrObject(keyed)) return keyed;
    return mayBeBare ? given : null;
  }
  const name = preprocess ? 'What the preprocessing code returned' : 'The input';
  return {
    output: {
      ...(await makeBlocks(context, schema, wanted, { name, usesSources: false, read })),
      [METADATA_KEY]: {},
    },
  };
}

async function hintsOf(reading: FileReading, files: FileHandle[] = []): Promise<Part[]> {
  const hints: Part[] = [];
  for (const file of files) {
    const image = await reading.asItIs(file);
    if (!image?.mediaType.startsWith('image/')) throw unreadable(file.name, 'is no PNG, JPEG or WebP image.');
    hints.push(...fileParts('Only to show where such a value stands, the image', image));
  }
  return hints;
}

async function targetsByBlock(
  context: Context,
  { hintImages }: Request,
  schema: Schema,
  reading: FileReading,
): Promise<Map<Block, Target[]>> {
  const targets = new Map<Block, Target[]>();
  for (const [index, field] of (context.config.targetedFields ?? []).entries()) {
    const block = findBlock(schema, field.block);
    const [keys, point] = (block && pointsByPath(block.points).get(field.field)) ?? [];
    if (!block || !keys || !point)
      throw new Error(`Publishing let the unknown field "${field.field}" through.`);
    const hints = await hintsOf(reading, hintImages?.[index]);
    targets.set(block, [...(targets.get(block) ?? []), { ...field, keys, point, hints }]);
  }
  return targets;
}

async function byModel(context: Context, request: Request, schema: Schema): Promise<RunnerResult> {
  const { config } = context;
  const { model = '', prompt: instructions = '' } = request;
  const { connection = '', maxConcurrency, temperature, maxTokens, preprocess } = config;
  const targetedFields: JsonObject[] = [];

  const { result, llm } = await withModels(context, { connection, model, maxConcurrency }, async (models) => {
    const reading = new FileReading(context);
    const material = preprocess
      ? (await preprocessed(context, request, reading, preprocess)).material
      : await readMaterial(request, reading);
    if (material.isBlank) throw nothingToRead(preprocess && 'The preprocessing code returned nothing');
    const targets = await targetsByBlock(context, request, schema, reading);
    const reader = {
      models,
      question: { model, temperature, maxTokens, instructions },
      readings: readingsOf(material, config),
    };
    return makeBlocks(context, schema, wantedBlocks(schema, config.blocks), {
      name: 'What the model found',
      usesSources: true,
      async read(block, sources) {
        const { value, findings } = await readBlock(reader, block, sources, targets.get(block) ?? []);
        targetedFields.push(...findings.map((finding) => ({ block: block.name, ...finding })));
        return value;
      },
    });
  });
  return {
    output: { ...result, [METADATA_KEY]: { llm } },
    ...(targetedFields.length > 0 && { details: { targetedFields } }),
  };
}

export const extractRunner = defineSender(extractNode, {
  request: requestOf,
  async send(request, context) {
    const { schema, deterministic, passthroughFiles } = context.config;
    const result = await (deterministic ? withoutModel : byModel)(context, request, requireSchema(schema));
    return { ...result, files: passthroughFiles ? context.files : [] };
  },
});
