import { z } from 'zod';
import { flag, wholeNumber } from '@/model/fields';
import { formHints } from '@/model/form-hints';
import { LIMITS } from '@/model/limits';

export const DEFAULT_MAX_PAGES = 100;

const path = (): z.ZodString => z.string().trim().min(1).max(500);

export const pagingSettings = z
  .strictObject({
    by: z.enum(['link', 'header', 'cursor', 'page', 'offset']).describe('How the next page is asked for.'),
    items: path()
      .optional()
      .describe('The field of the reply that holds its list. Without it, the reply is the list.'),
    next: path()
      .optional()
      .describe("The field that holds the next link or cursor. `data.-1.id` is the last item's id."),
    parameter: path()
      .optional()
      .describe(
        'The parameter that takes the cursor, page number or offset. Without it, `cursor`, `page` or `offset`.',
      ),
    in: z
      .enum(['query', 'body'])
      .default('query')
      .describe('Where that parameter goes. In a JSON body it may be a path.'),
    start: z
      .int()
      .min(0)
      .optional()
      .describe('The first page number or offset. Without it, what the request has, or else 1 or 0.'),
    hasMore: path().optional().describe('A field of the reply that is false on the last page.'),
    maxPages: wholeNumber(1, LIMITS.httpPages)
      .optional()
      .describe(`Stops after so many pages. Without it, more than ${DEFAULT_MAX_PAGES} pages fail the step.`),
    endsOnRepeat: flag(false, 'For a server that marks the end only by sending or naming a page again.'),
  })
  .refine(({ by, next }) => next !== undefined || (by !== 'link' && by !== 'cursor'), {
    path: ['next'],
    error: 'is required',
  });

export type PagingSettings = z.infer<typeof pagingSettings>;

const WITH_PARAMETER = { field: 'by', is: ['cursor', 'page', 'offset'] };

formHints.add(pagingSettings, {
  fields: {
    by: {
      options: {
        link: 'A link in the reply',
        header: 'The Link header',
        cursor: 'A cursor',
        page: 'Page number',
      },
    },
    items: { placeholder: 'data' },
    next: { placeholder: 'meta.next', shownWhen: { field: 'by', is: ['link', 'cursor'] } },
    parameter: { shownWhen: WITH_PARAMETER },
    maxPages: { label: 'Most pages' },
    in: { label: 'Send the parameter in', advanced: true, shownWhen: WITH_PARAMETER },
    start: { advanced: true, shownWhen: { field: 'by', is: ['page', 'offset'] } },
    hasMore: { advanced: true, placeholder: 'has_more' },
    endsOnRepeat: { label: 'A repeated page is the end', advanced: true },
  },
});
