import type { JsonObject } from '@/lib/json';
import { StepError } from '@/model/errors';
import { grouped, LIMITS } from '@/model/limits';
import { outputTooLarge } from '@/model/output-limit';
import { listIn } from './api';

export type Paging = {
  /** Where to begin. */
  offset?: string | undefined;
  allPages: boolean;
};

/** The list called `name` from each page, and the offset of the next page if one is left unread. */
export async function readPages(
  name: string,
  { offset: start, allPages }: Paging,
  readPage: (offset: string | undefined) => Promise<JsonObject>,
): Promise<{ items: JsonObject[]; offset: string | null }> {
  const items: JsonObject[] = [];
  const seen = new Set<string | undefined>();
  let bytes = 0;
  for (let offset = start; ; ) {
    seen.add(offset);
    const page = await readPage(offset);
    const found = listIn(page, name);
    for (const item of found) items.push(item);
    bytes += Buffer.byteLength(JSON.stringify(found));
    if (bytes > LIMITS.stepOutputBytes) throw outputTooLarge();
    if (items.length > LIMITS.listItems)
      throw new StepError('TOO_LARGE', `There are more than ${grouped(LIMITS.listItems)} ${name}.`);
    offset = typeof page.offset === 'string' && page.offset ? page.offset : undefined;
    if (!offset || !allPages) return { items, offset: offset ?? null };
    if (seen.has(offset))
      throw new StepError('AIRTABLE', 'Airtable gave the same page twice.', { retryable: true });
  }
}
