import { eq, ilike, or, type SQL } from 'drizzle-orm';
import { runs } from '@/db/schema/runs';
import { Refusal } from '@/model/errors';
import { isUuid } from '../validate';

const LONGEST_TEXT = 200;

/** No index serves this: it reads the runs that the rest of the filter leaves. */
export function mentioning(text: string): SQL | undefined {
  if (text.length > LONGEST_TEXT)
    throw new Refusal(
      'BAD_INPUT',
      `The text to search for is longer than the limit of ${LONGEST_TEXT} characters.`,
    );
  // The columns hold JSON, so the text is looked for as JSON spells it.
  const pattern = `%${JSON.stringify(text)
    .slice(1, -1)
    .replace(/[\\%_]/g, '\\$&')}%`;
  const inData = [runs.input, runs.output, runs.error].map((column) => ilike(column, pattern));
  return or(isUuid(text) ? eq(runs.id, text) : undefined, ...inData);
}
