import { z } from 'zod';
import type { FileAddress } from '@/domain/resources/files/file-store';

export const FORMAT = 1;
export const MANIFEST = 'millrace-backup.json';

/** The first entry of a backup. The tables' rows follow in its order, and then the files. */
export const manifestSchema = z.object({
  format: z.number(),
  /** Of the Millrace that wrote the backup. */
  version: z.string(),
  createdAt: z.string(),
  migrations: z.number().int().min(1),
  tables: z.array(z.object({ name: z.string(), columns: z.array(z.string()) })),
  sequences: z.array(z.object({ name: z.string(), value: z.string() })),
  withFiles: z.boolean(),
  /** Those that the stored secrets need, whether or not the keys came along. */
  masterKeyIds: z.array(z.string()),
  /** That of the built-in broker, which devices have been set up with. */
  brokerPort: z.number().optional(),
  keys: z
    .object({
      master: z.array(z.string()),
      secret: z.string().optional(),
      metricsToken: z.string().optional(),
    })
    .optional(),
});

export type Manifest = z.infer<typeof manifestSchema>;

export function tableEntry({ name }: { name: string }): string {
  return `tables/${name}`;
}

export function fileEntry({ organizationId, id }: FileAddress): string {
  return `files/${organizationId}/${id}`;
}

/** The name becomes a path, so nothing but two ids will do. */
export function fileOfEntry(name: string): FileAddress | undefined {
  const [, organizationId, id] = /^files\/([\da-f-]{36})\/([\da-f-]{36})$/.exec(name) ?? [];
  return organizationId && id ? { organizationId, id } : undefined;
}

export interface Totals {
  rows: number;
  files: number;
}

export async function* countingRows(content: AsyncIterable<Buffer>, totals: Totals): AsyncGenerator<Buffer> {
  for await (const chunk of content) {
    for (let at = chunk.indexOf('\n'); at >= 0; at = chunk.indexOf('\n', at + 1)) totals.rows += 1;
    yield chunk;
  }
}

/** What the commands print of a backup. */
export function summaryOf({ version, createdAt, withFiles, keys }: Manifest, totals: Totals): object {
  return { version, createdAt, ...totals, withFiles, withKeys: keys !== undefined };
}
