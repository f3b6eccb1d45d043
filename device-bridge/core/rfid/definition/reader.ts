import { z } from 'zod';
import { setting } from '@/device-bridge/core/definition/settings';
import type { ActionDefinition, EventDefinition } from '@/model/devices/definition';
import { field, object, parameters, time } from './schema-parts';

// What every kind of reader has, so that a process works on any of them.

export const DEFAULT_PULSE_MS = 1_000;

export const timestamp = time('Time');
export const pin = field('integer', 'Pin', { minimum: 1, maximum: 65_535 });
export const state = field('boolean', 'High');

const tag = { epc: field('string', 'EPC'), readCount: field('integer', 'Times seen') };
const tagDetails = {
  tid: field('string', 'TID'),
  rssi: field('number', 'Signal strength (dBm)'),
  antenna: field('integer', 'Antenna'),
};
export const SAMPLE_TAG = { epc: '3074257BF7194E4000001A85', rssi: -52, antenna: 1, readCount: 1 };
export const SAMPLE_TIME = '2026-01-15T08:00:00.000Z';

export const tagEvents: EventDefinition[] = [
  {
    name: 'tagread',
    displayName: 'Tag read',
    description: 'The reader saw a tag. A tag that stays in view is read many times a second.',
    payloadSchema: {
      ...object(
        { ...tag, timestamp },
        { ...tagDetails, readerTimestamp: time("Time by the reader's clock") },
      ),
      examples: [{ ...SAMPLE_TAG, timestamp: SAMPLE_TIME }],
    },
  },
  {
    name: 'tagreads',
    displayName: 'Tag reads',
    description: 'The tags seen in one report interval, each once for every antenna that saw it.',
    payloadSchema: {
      ...object(
        {
          tags: field('array', 'Tags', { items: object(tag, tagDetails) }),
          count: field('integer', 'Number of tags'),
          timestamp,
        },
        { alsoSentSingly: field('boolean', 'Also sent as Tag read events') },
      ),
      examples: [{ tags: [SAMPLE_TAG], count: 1, timestamp: SAMPLE_TIME }],
    },
  },
];

export const readingActions: ActionDefinition[] = [
  {
    name: 'startreading',
    displayName: 'Start reading',
    description: 'Starts reading tags. A reader that is already reading starts afresh.',
    requestSchema: parameters(
      {},
      {
        duration: field('number', 'Duration (seconds)', {
          description: 'Without one, it reads until it is stopped.',
          exclusiveMinimum: 0,
          maximum: 7 * 24 * 60 * 60,
        }),
        antennas: field('array', 'Antennas', {
          description: 'In place of those in the settings.',
          items: { type: 'integer', minimum: 1, maximum: 65_535 },
          maxItems: 256,
        }),
      },
    ),
    responseSchema: object({
      startedAt: time('Started'),
      activeAntennas: field('array', 'Antennas', { items: { type: 'integer' } }),
    }),
  },
  {
    name: 'stopreading',
    displayName: 'Stop reading',
    description: 'Stops reading tags, until it is started again.',
    requestSchema: parameters({}),
    responseSchema: object({
      stoppedAt: time('Stopped'),
      tagsRead: field('integer', 'Reads since the start'),
    }),
  },
];

export const outputActions: ActionDefinition[] = [
  {
    name: 'setgpio',
    displayName: 'Set output',
    description: 'Sets an output high or low.',
    requestSchema: parameters({ pin, state }),
    responseSchema: object({ pin, state }),
  },
  {
    name: 'pulsegpio',
    displayName: 'Pulse output',
    description: 'Sets an output for a while, and then to the opposite. It answers when the pulse begins.',
    requestSchema: parameters(
      { pin },
      {
        durationMs: field('integer', 'Duration (ms)', {
          minimum: 1,
          maximum: 3_600_000,
          default: DEFAULT_PULSE_MS,
        }),
        state: { ...state, default: true },
      },
    ),
    responseSchema: object({ pin, state, durationMs: field('integer', 'Duration (ms)') }),
  },
];

/** As the request schemas of the reading and output actions have them. */
export interface ReaderParameters {
  startreading: { duration?: number; antennas?: number[] };
  stopreading: object;
  setgpio: { pin: number; state: boolean };
  pulsegpio: { pin: number; state?: boolean; durationMs?: number };
}

export const READER_SETTINGS = {
  autoStart: setting('Read from the start', z.boolean().default(true), {
    description: 'When this is off, the reader waits for the Start reading action.',
  }),
  tagEvents: setting(
    'Events to send',
    z
      .array(z.enum(['tagread', 'tagreads']))
      .min(1)
      .default(['tagread', 'tagreads']),
    {
      options: { tagread: 'Tag read: each read, at once', tagreads: 'Tag reads: a batch for each interval' },
    },
  ),
  reportIntervalMs: setting('Report interval (ms)', z.int().min(10).max(600_000).default(500), {
    description: 'How long reads are gathered into one batch.',
  }),
  keepaliveSeconds: setting('Keepalive (seconds)', z.int().min(1).max(300).default(5), {
    description: 'A reader that is silent for three of these counts as lost.',
  }),
  tlsFingerprint: setting(
    'Pinned certificate (SHA-256)',
    z
      .string()
      .regex(/^(([0-9A-Fa-f]{2}[: ]?){32})?$/)
      .default(''),
    {
      description: 'Trusts this one certificate, whoever signed it and whatever name it bears.',
    },
  ),
};
