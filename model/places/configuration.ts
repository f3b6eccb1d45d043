import { z } from 'zod';
import { JOB_TYPES, type JobType } from './recipe';

export const OPERATIONS = [...JOB_TYPES, 'DO_NOTHING'] as const;
export type Operation = (typeof OPERATIONS)[number];

export const OPERATION_LABELS: Readonly<Record<Operation, string>> = {
  INVENTORY: 'Inventory',
  LOCATION: 'Location',
  DO_NOTHING: 'Do nothing',
};

/** Each with its name in an LLRP reader's settings. */
export const SEARCH_MODE_SETTINGS = {
  READER_SELECTED: 'reader-selected',
  SINGLE_TARGET: 'single-target',
  DUAL_TARGET: 'dual-target',
  TAG_FOCUS: 'tag-focus',
  SINGLE_TARGET_RESET: 'single-target-reset',
  DUAL_TARGET_RESET: 'dual-target-reset',
} as const;
export type SearchMode = keyof typeof SEARCH_MODE_SETTINGS;
export const SEARCH_MODE_NAMES = Object.keys(SEARCH_MODE_SETTINGS) as SearchMode[];

/** Gen2 lets no filter look at the reserved bank, which holds the passwords. */
export const FILTER_BANKS = ['EPC', 'TID', 'USER'] as const;

export const HIGHEST_ANTENNA = 256;

function optional<Value>(shape: z.ZodType<Value>): z.ZodType<Value | null> {
  return shape.nullish().transform((value) => value ?? null);
}

function listOf(item: z.ZodType<number>, most: number): z.ZodType<number[]> {
  return z
    .array(item)
    .max(most)
    .nullish()
    .transform((list) => list ?? []);
}

const antennas = listOf(z.int().min(1).max(HIGHEST_ANTENNA), 100);

const filter = z.object({
  memoryBank: z.enum(FILTER_BANKS),
  pointer: z.int().min(0).max(65_535),
  tagMask: z
    .string()
    .trim()
    .toUpperCase()
    .min(1)
    .max(124)
    .regex(/^[0-9A-F]*$/, 'must be hex, such as 3074'),
});

const fields = z.object({
  operation: z.enum(OPERATIONS),
  readerMode: optional(z.int().min(0).max(65_535)),
  transmitPowerInDbm: optional(z.number().min(10).max(33).multipleOf(0.25, 'must be in steps of 0.25')),
  session: optional(z.int().min(0).max(3)),
  filter: optional(filter),
  searchMode: optional(z.enum(SEARCH_MODE_NAMES)),
  tagPopulationEstimate: optional(z.int().min(1).max(65_535)),
  polarization: optional(z.boolean()),
  antennas,
  channelIndex: optional(z.int().min(1).max(65_535)),
  txFrequenciesInMhz: listOf(z.number().min(800).max(1_000), 50),
  disabledAntennas: antennas,
});

/** How a job uses a reader. What is null or empty stays as the reader's own settings have it. */
export type Configuration = z.infer<typeof fields>;
type ConfigurationField = Exclude<keyof Configuration, 'operation'>;

const COMMON = ['readerMode', 'transmitPowerInDbm', 'session', 'filter'] as const;

const FIELDS_OF: Readonly<Record<Operation, readonly ConfigurationField[]>> = {
  INVENTORY: [
    ...COMMON,
    'searchMode',
    'tagPopulationEstimate',
    'polarization',
    'antennas',
    'channelIndex',
    'txFrequenciesInMhz',
  ],
  LOCATION: [...COMMON, 'disabledAntennas'],
  DO_NOTHING: [],
};

export const configurationShape: z.ZodType<Configuration> = fields.superRefine((configuration, context) => {
  const { operation, ...rest } = configuration;
  const refuse = (field: string, message: string): void =>
    context.addIssue({ code: 'custom', path: [field], message });
  for (const [field, value] of Object.entries(rest)) {
    const isGiven = Array.isArray(value) ? value.length > 0 : value !== null;
    if (isGiven && !FIELDS_OF[operation].includes(field as ConfigurationField))
      refuse(field, `cannot be set when the operation is ${operation}`);
  }
  if (rest.channelIndex !== null && rest.txFrequenciesInMhz.length > 0)
    refuse('channelIndex', 'cannot be given together with frequencies');
  if (rest.searchMode === 'TAG_FOCUS' && rest.session !== 1)
    refuse('session', 'must be 1 for the search mode TagFocus');
});

export function suits({ operation }: Configuration, type: JobType): boolean {
  return operation === type || operation === 'DO_NOTHING';
}
