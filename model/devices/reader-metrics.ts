import { z } from 'zod';

export const GPO_MODES = ['static', 'pulse', 'network'] as const;
export type GpoMode = (typeof GPO_MODES)[number];

export const METRICS_ACTION = 'getmetrics';

const outputStatus = z.object({
  pin: z.int32(),
  mode: z.enum(GPO_MODES),
  /** Null if the reader will not say. */
  state: z.boolean().nullable(),
  pulseMs: z.int32().nullable(),
});
export type OutputStatus = z.infer<typeof outputStatus>;

export const readerMetrics = z.object({
  since: z.iso.datetime(),
  connections: z.int32(),
  reads: z.number(),
  readsPerSecond: z.number(),
  tagsInLastMinute: z.int32(),
  filteredReads: z.number(),
  antennas: z.array(z.object({ antenna: z.int32(), reads: z.number(), averageRssi: z.number().nullable() })),
  boxesPassed: z.number(),
  boxesFailed: z.number(),
  rememberedTags: z.int32(),
  outputs: z.array(outputStatus),
});
export type ReaderMetrics = z.infer<typeof readerMetrics>;

export function hasControls({ actions: own }: { actions: readonly { name: string }[] }): boolean {
  return own.some(({ name }) => name === METRICS_ACTION);
}
