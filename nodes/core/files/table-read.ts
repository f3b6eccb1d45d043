import { z } from 'zod';
import { encodingName, flag, numberTemplate, textTemplate } from '@/model/fields';
import { ENCODING_HINT } from '@/model/form-hints';
import { LIMITS } from '@/model/limits';
import { defineNode, HEAVY_WORK } from '@/model/node-definition';
import { whichFile } from '@/nodes/kit/files/fields';
import { templateInBrief } from '@/nodes/kit/summaries';
import { CONVENTION_FIELDS, CONVENTION_HINTS } from '@/nodes/kit/written-fields';
import { COLUMN_TYPE_HINT, columnType, DELIMITER_HINT, delimiter } from './table-fields';

const MAX_SKIPPED = 100_000_000;

export const tableReadNode = defineNode({
  type: 'table.read',
  title: 'Read table',
  family: 'Files',
  icon: 'sheet',
  description:
    'Reads the rows of a CSV or XLSX file. It finds the separator and the header by itself, and leaves out titles ' +
    'and empty rows. Where a file could mean two things, it fails and names the option that settles it.',
  output:
    'A list with an object for each row, keyed by the header. CSV cells are text unless their column is given a ' +
    "type. A sheet's numbers stay numbers, and its dates become ISO 8601 text.",
  ...HEAVY_WORK,
  timeoutSeconds: 120,
  config: z.strictObject({
    file: whichFile("The input's table"),
    columns: z
      .array(
        z.strictObject({
          name: z.string().min(1).describe('Its header, in any case.'),
          type: columnType().default('text').describe('An empty cell is nil, except as `text`.'),
        }),
      )
      .max(1_000)
      .default([])
      .describe('Columns that must be there, and their types. All others are read too.'),
    sheet: textTemplate()
      .optional()
      .describe('Its name, or its number from 1. Without it, the first that holds a table.'),
    headerRow: z
      .int()
      .min(0)
      .optional()
      .describe(
        'The row that names the columns, from 1. With 0 there is none, and they are called A, B and so on.',
      ),
    footerRows: z
      .int()
      .min(0)
      .optional()
      .describe('How many rows at the end to leave out. Without it, a last row that says "Total".'),
    delimiter: delimiter()
      .optional()
      .describe('What separates the cells of a CSV file: one character, or `tab`.'),
    encoding: encodingName().optional().describe('For CSV files that are not in Unicode.'),
    ...CONVENTION_FIELDS,
    trim: flag(true, 'Removes spaces around each cell.'),
    skip: numberTemplate(0, MAX_SKIPPED).optional().describe('How many rows of data to pass over.'),
    take: numberTemplate(1, LIMITS.listItems).optional().describe('The most rows to read.'),
  }),
  example: {
    file: '*.csv',
    columns: [
      { name: 'Quantity', type: 'number' },
      { name: 'Due', type: 'date' },
    ],
  },
  summary: ({ file }) => (file ? templateInBrief(file) : "The input's table"),
  form: {
    fields: {
      file: {},
      columns: {
        label: 'Column types',
        item: 'column',
        inline: true,
        fields: { name: {}, type: COLUMN_TYPE_HINT },
      },
      sheet: { advanced: true },
      headerRow: { advanced: true },
      footerRows: { advanced: true },
      delimiter: DELIMITER_HINT,
      encoding: ENCODING_HINT,
      ...CONVENTION_HINTS,
      trim: { advanced: true },
      skip: { advanced: true },
      take: { advanced: true },
    },
  },
});
