import { z } from 'zod';
import { exampleOf } from '@/formats/schemas/example';
import { blockFault, type SchemaOrName, schemaField } from '@/formats/schemas/fields';
import { describe } from '@/lib/json';
import { suggest } from '@/lib/nearest';
import { checking, choice, flag, type Refuse, textTemplate, wholeNumber } from '@/model/fields';
import { LIMITS } from '@/model/limits';
import { type ConfigOf, defineNode } from '@/model/node-definition';
import { plainName } from '@/model/process-file';
import { type Block, couplingOf, findBlock, pointsByPath, type Schema, withSources } from '@/model/schema';
import { LANGUAGE_NAMES, LANGUAGES } from '@/nodes/core/code/languages';
import { whichFiles } from '@/nodes/kit/files/fields';
import {
  MODEL_CHOICES,
  MODEL_HINT,
  MODEL_TIMEOUT_SECONDS,
  maxConcurrency,
  model,
  modelConnection,
  READING_HINTS,
  readingFields,
} from '../model/fields';

const targetedField = z.strictObject({
  block: z.string().optional().describe('Its block, if the schema has several.'),
  field: z.string().min(1).describe('A data point, or a path through groups such as `totals.gross`.'),
  description: z.string().max(2_000).optional().describe('Where to look, and what for.'),
  maxAttempts: wholeNumber(1, 10).default(3).describe('How often it is asked for, at rising temperatures.'),
  judgeModel: plainName()
    .optional()
    .describe("Chooses when the attempts differ. Without it, the node's model."),
  hintImages: whichFiles('Images that show where such a value stands.'),
});
export type TargetedField = z.infer<typeof targetedField>;

interface Choices {
  schema: SchemaOrName;
  blocks?: string[] | undefined;
  targetedFields?: TargetedField[] | undefined;
}

/** The blocks that are put out, in the schema's order. */
export function wantedBlocks(schema: Schema, names: string[] = []): Block[] {
  return schema.blocks.filter(({ name }) => names.length === 0 || names.includes(name));
}

function targetFault(
  schema: Schema,
  blocks: string[] | undefined,
  target: TargetedField,
): [string, string] | undefined {
  const block = findBlock(schema, target.block);
  if (!block) return ['block', blockFault(schema, target.block)];
  const wanted = wantedBlocks(schema, blocks).map(({ name }) => name);
  if (!withSources(schema, wanted).has(block.name))
    return ['block', 'is not among the blocks that are extracted'];
  if (couplingOf(schema, block.name)) return ['block', 'is made by a coupling function, not by a model'];
  if (block.repeated) return ['block', 'is a list, so a field of it has no one value'];
  const paths = pointsByPath(block.points);
  if (paths.has(target.field)) return undefined;
  const ending = suggest(target.field, paths.keys());
  return ['field', `cannot be ${describe(target.field)}, which is no data point outside a list${ending}`];
}

function checkChoices({ schema, blocks, targetedFields = [] }: Choices, refuse: Refuse): void {
  if (typeof schema === 'string') return;
  for (const [index, name] of (blocks ?? []).entries())
    if (!findBlock(schema, name)) refuse(blockFault(schema, name), 'blocks', index);
  for (const [index, target] of targetedFields.entries()) {
    const fault = targetFault(schema, blocks, target);
    if (fault) refuse(fault[1], 'targetedFields', index, fault[0]);
  }
}

export const extractNode = defineNode({
  type: 'extract',
  title: 'Extract data',
  family: 'AI',
  icon: 'text-search',
  description:
    'Has a [language model](../guide/models.md#extract) read the input and its files into the blocks of a [schema](../guide/schemas.md). The output always fits ' +
    'the schema, or the step fails and names each field that does not.',
  output:
    'A field for each block, and `_metadata.llm` as for `llm`. An optional point that was not found is nil.',
  nature: 'effect',
  heavy: true,
  reachesOut: true,
  isSafeToRepeat: () => true,
  timeoutSeconds: MODEL_TIMEOUT_SECONDS,
  config: z
    .strictObject({
      schema: schemaField('What to extract.'),
      blocks: z
        .array(z.string())
        .max(LIMITS.schemaBlocks)
        .optional()
        .describe('The blocks to put out. Without it, all.'),
      connection: modelConnection().optional(),
      model: model().optional(),
      systemPrompt: textTemplate().optional().describe('In place of the standard instructions.'),
      ...readingFields.shape,
      temperature: z
        .number()
        .min(0)
        .max(1)
        .optional()
        .describe("From 0 to 1. Without it, the provider's own."),
      maxConcurrency: maxConcurrency(10),
      preprocess: z
        .strictObject({
          language: choice(LANGUAGES).default('javascript').describe('What the code is written in.'),
          code: z
            .string()
            .min(1)
            .max(LIMITS.codeCharacters)
            .describe('It sees `input.data` (the input) and `input.text` (that and its files as text).'),
        })
        .optional()
        .describe('Code that runs first. The model reads what it returns.'),
      deterministic: flag(
        false,
        'Uses no model: what `preprocess` returns, or else the input, is fitted to the blocks.',
      ),
      targetedFields: z
        .array(targetedField)
        .max(20)
        .optional()
        .describe('Hard fields, each asked for alone, several times.'),
    })
    .superRefine(checking<Choices>(checkChoices))
    .superRefine(
      checking((config, refuse) => {
        if (config.deterministic && config.targetedFields?.length) refuse('need a model', 'targetedFields');
        for (const field of ['connection', 'model'] as const)
          if (!config.deterministic && !config[field]) refuse('is required', field);
      }),
    ),
  example: {
    schema: 'Steel order',
    blocks: ['Order'],
    connection: 'OpenAI',
    model: 'gpt-4o',
    runOcrOnAttachments: true,
  },
  exampleOutput: ({ schema, blocks }) =>
    typeof schema === 'string'
      ? {}
      : Object.fromEntries(wantedBlocks(schema, blocks).map((block) => [block.name, exampleOf(block)])),
  summary({ schema, blocks, model: name, deterministic }) {
    const what =
      blocks?.join(', ') ||
      (typeof schema === 'string' ? schema : schema.blocks.map((block) => block.name).join(', '));
    return deterministic ? what : `${what}, by ${name}`;
  },
  form: {
    fields: {
      schema: {},
      blocks: { control: 'block', item: 'block', description: 'Without any, all of them.' },
      connection: { description: '', placeholder: 'Choose…' },
      model: MODEL_HINT,
      ...READING_HINTS,
      targetedFields: {
        item: 'targeted field',
        fields: {
          block: { control: 'block', description: '' },
          field: { control: 'point', description: '' },
          description: { label: 'Where to look', control: 'longText', description: '' },
          maxAttempts: { label: 'Attempts', advanced: true },
          judgeModel: { choices: MODEL_CHOICES, advanced: true },
          hintImages: { advanced: true },
        },
      },
      systemPrompt: { label: 'Instructions', control: 'longText', advanced: true },
      preprocess: {
        label: 'Run code first',
        advanced: true,
        fields: {
          language: { options: LANGUAGE_NAMES, description: '' },
          code: { code: { syntax: 'javascript', from: 'language' } },
        },
      },
      deterministic: { label: 'Use no model', advanced: true },
    },
  },
});

export type ExtractConfig = ConfigOf<typeof extractNode>;
