import { z } from 'zod';
import { fullGtin, GTIN_FORM } from '@/lib/epc';
import type { Tag } from '../permissions';
import { displayName, plainName } from '../process-file';

// The words in these tables name the choices in the editor, and the columns of a result.

export const SOURCES = { runs: 'Runs', deviceEvents: 'Device events', items: 'Items', sql: 'SQL' } as const;
export type Source = keyof typeof SOURCES;

export const MEASURES = {
  runs: {
    total: 'Runs',
    succeeded: 'Succeeded runs',
    failed: 'Failed runs',
    failureRate: 'Failure rate',
    p50Ms: 'Median duration',
    p95Ms: '95th percentile duration',
    tokens: 'Model tokens',
  },
  deviceEvents: { events: 'Events', reads: 'Tag reads' },
  items: { present: 'Items present now', arrivals: 'Arrivals', departures: 'Departures' },
} as const;

export const SPLITS = {
  runs: { process: 'Process', status: 'Status' },
  deviceEvents: { device: 'Device', event: 'Event' },
  items: { zone: 'Zone', facility: 'Facility', gtin: 'GTIN' },
} as const;

export const UNITS = ['count', 'share', 'milliseconds'] as const;
export type Unit = (typeof UNITS)[number];

export const TIMEOUT_SECONDS = 10;

function keyOf<Table extends object>(table: Table): z.ZodType<keyof Table & string> {
  return z.enum(Object.keys(table)) as z.ZodType as z.ZodType<keyof Table & string>;
}

const overTime = z.boolean().optional();
const id = z.guid('must be an id').optional();

const runs = z
  .strictObject({
    source: z.literal('runs'),
    measure: keyOf(MEASURES.runs),
    splitBy: keyOf(SPLITS.runs).optional(),
    overTime,
    processId: id,
  })
  .refine(({ measure, splitBy }) => splitBy !== 'status' || measure === 'total', {
    path: ['splitBy'],
    message: 'can be the status only when all runs are counted',
  });

const deviceEvents = z.strictObject({
  source: z.literal('deviceEvents'),
  measure: keyOf(MEASURES.deviceEvents),
  splitBy: keyOf(SPLITS.deviceEvents).optional(),
  overTime,
  deviceId: id,
  event: displayName().optional(),
});

const items = z
  .strictObject({
    source: z.literal('items'),
    measure: keyOf(MEASURES.items),
    splitBy: keyOf(SPLITS.items).optional(),
    overTime,
    facility: displayName().optional(),
    zone: displayName().optional(),
    gtin: z.string().refine(fullGtin, `must be ${GTIN_FORM}`).transform(fullGtin).optional(),
  })
  .refine((query) => !(query.overTime && query.measure === 'present'), {
    path: ['measure'],
    message: 'must be arrivals or departures to be shown over time',
  });

const sql = z.strictObject({
  source: z.literal('sql'),
  connection: plainName(),
  query: z.string().trim().min(1).max(100_000),
});

export const queryDefinition = z.discriminatedUnion('source', [runs, deviceEvents, items, sql], {
  error: `must be one of ${Object.keys(SOURCES).join(', ')}`,
});

export type QueryDefinition = z.infer<typeof queryDefinition>;
export type QueryOver<From extends Source> = Extract<QueryDefinition, { source: From }>;

/** What it takes to see the same data elsewhere. */
export const SOURCE_TAGS: Record<Source, Tag> = {
  runs: 'analytics:read',
  deviceEvents: 'device:read',
  items: 'device:read',
  sql: 'database:read',
};
