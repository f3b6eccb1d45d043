import { z } from 'zod';
import { choice, fieldOrTemplate, flag, textTemplate, valueTemplate } from '@/model/fields';
import { defineNode, HEAVY_WORK } from '@/model/node-definition';
import { templateInBrief } from '@/nodes/kit/summaries';
import { CONVENTION_HINTS } from '@/nodes/kit/written-fields';
import { COLUMN_TYPE_HINT, columnType, DELIMITER_HINT, delimiter } from './table-fields';

const column = z.strictObject({
  value: fieldOrTemplate().describe("A field's name, or a template in which `$input` is the row."),
  header: z.string().optional().describe('Without it, as `value`.'),
  type: columnType()
    .optional()
    .describe('Turns its values into this type, such as the text "12.50" into a number.'),
});

export const tableWriteNode = defineNode({
  type: 'table.write',
  title: 'Write table',
  family: 'Files',
  icon: 'file-spreadsheet',
  description:
    'Writes a list as a CSV or XLSX file. Text never becomes a formula. In a sheet, ISO 8601 dates without a zone ' +
    'become dates.',
  output: 'The file, as `{ id, name, mediaType, size }`. It also travels on to the next node.',
  ...HEAVY_WORK,
  timeoutSeconds: 120,
  config: z.strictObject({
    rows: valueTemplate()
      .optional()
      .describe('A list of objects, or of lists of cells. Without it, the input.'),
    name: textTemplate()
      .default('table')
      .describe("The file's name. It gets its format's extension if it has none."),
    format: choice(['csv', 'xlsx'])
      .optional()
      .describe('Without it, `xlsx` if the name ends so, and else `csv`.'),
    columns: z.array(column).max(1_000).default([]).describe('Without any, every field that a row has.'),
    header: flag(true, 'Whether the first row names the columns.'),
    sheet: z
      .string()
      .regex(
        /^(?!')[^\\/?*:[\]\p{Cc}]{1,31}(?<!')$/u,
        'must be 1 to 31 characters, with none of \\ / ? * : [ ]',
      )
      .default('Sheet1')
      .describe("The sheet's name."),
    delimiter: delimiter()
      .optional()
      .describe(
        'For CSV: one character, or `tab`. Without it, a comma, or a tab if the name ends in `.tsv`.',
      ),
    decimalMark: z.enum(['.', ',']).default('.').describe('For numbers in CSV.'),
    byteOrderMark: flag(true, 'For CSV. Excel needs it to read UTF-8, but some programs trip on it.'),
    passthroughFiles: flag(false, "Whether the input's files travel on too, after this one."),
  }),
  example: {
    rows: '{{ $input.lines }}',
    name: 'Quote {{ $input.number }}.xlsx',
    columns: [
      { value: 'sku', header: 'Article' },
      { value: '{{ $input.qty * $input.price }}', header: 'Total' },
    ],
  },
  summary: ({ name }) => templateInBrief(name),
  form: {
    fields: {
      rows: { placeholder: 'The input' },
      name: { label: 'File name' },
      format: { options: { csv: 'CSV', xlsx: 'XLSX' } },
      columns: {
        item: 'column',
        inline: true,
        perItem: { of: 'rows' },
        fields: { value: { control: 'field' }, header: {}, type: { ...COLUMN_TYPE_HINT, advanced: true } },
      },
      header: { advanced: true },
      sheet: { advanced: true },
      delimiter: DELIMITER_HINT,
      decimalMark: CONVENTION_HINTS.decimalMark,
      byteOrderMark: { advanced: true },
      passthroughFiles: { label: "Pass the input's files on", advanced: true },
    },
  },
});
