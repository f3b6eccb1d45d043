import { z } from 'zod';
import { unitNamed } from '@/expression/values/durations';
import { isObject } from '@/lib/json';
import { anyJson, fieldOrTemplate, fieldPath, flag, numberTemplate, valueTemplate } from '@/model/fields';
import { LIMITS } from '@/model/limits';
import { rule } from '@/model/rule';

const MAX_NAMES = 500;

const count = (): ReturnType<typeof numberTemplate> => numberTemplate(0, LIMITS.listItems);
const names = (): z.ZodArray<z.ZodString> => z.array(fieldPath()).max(MAX_NAMES);

const filter = z.strictObject({
  op: z.literal('filter').describe('Keeps the items for which a rule holds.'),
  when: rule().describe('The rule.'),
});

const sort = z.strictObject({
  op: z
    .literal('sort')
    .describe(
      'Orders a list: numbers and numeric text by value, dates by time, then other text, and nil last.',
    ),
  by: z
    .array(
      z.strictObject({
        field: fieldOrTemplate().describe("A field's name, or a template."),
        desc: flag(false, 'Largest first.'),
      }),
    )
    .min(1)
    .max(10)
    .describe('Later keys break ties. Items that still tie keep their order.'),
});

const slice = z
  .strictObject({
    op: z.literal('slice').describe('Keeps a part of a list.'),
    first: count().optional().describe('This many from the start.'),
    last: count().optional().describe('Or this many from the end.'),
    skip: count().optional().describe('Or all after this many.'),
    take: count().optional().describe('At most this many of those after `skip`.'),
  })
  .refine(
    ({ first, last, skip, take }) =>
      [first, last, skip ?? take].filter((given) => given !== undefined).length === 1,
    'needs one of first, last, or skip and take',
  );

function asPairs(rename: unknown): unknown {
  return isObject(rename) ? Object.entries(rename).map(([from, to]) => ({ from, to })) : rename;
}

const renaming = z.strictObject({
  from: fieldPath().describe('The old name.'),
  to: fieldPath().describe('The new name.'),
});

const project = z
  .strictObject({
    op: z.literal('project').describe('Chooses and renames fields.'),
    keep: names().optional().describe('Only these fields, and those that are renamed.'),
    drop: names().optional().describe('All but these. `lines[].cost` is that field of every line.'),
    rename: z
      .preprocess(asPairs, z.array(renaming).max(MAX_NAMES))
      .optional()
      .describe('Pairs of names, which may also be written `{ "old": "new" }`.'),
  })
  .refine(({ keep, drop, rename }) => keep ?? drop ?? rename, 'needs keep, drop or rename');

const compute = z.strictObject({
  op: z.literal('compute').describe('Sets a field to the value of a template.'),
  field: fieldPath().describe('The field to set.'),
  value: valueTemplate().describe('Its value.'),
});

const literal = z.strictObject({
  op: z.literal('literal').describe('Sets a field to a fixed value.'),
  field: fieldPath().describe('The field to set.'),
  value: anyJson().describe('Its value, in which `{{ }}` is only text.'),
});

const age = z.strictObject({
  op: z
    .literal('age')
    .describe('Sets a field to the time since a date, with decimals; nil if there is no date.'),
  field: fieldPath().describe('The field to set.'),
  from: fieldOrTemplate().describe("The [date](expressions.md#dates): a field's name, or a template."),
  unit: z
    .preprocess(
      (name) => (typeof name === 'string' ? (unitNamed(name) ?? name) : name),
      z.enum(['milliseconds', 'seconds', 'minutes', 'hours', 'days', 'weeks']),
    )
    .default('seconds')
    .describe('What to count.'),
});

export const transformStep = z.discriminatedUnion(
  'op',
  [filter, sort, slice, project, compute, literal, age],
  'must be a step whose op is filter, sort, slice, project, compute, literal or age',
);

export type TransformStep = z.infer<typeof transformStep>;
