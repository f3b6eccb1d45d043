import { z } from 'zod';
import { defineNode, HEAVY_WORK } from '@/model/node-definition';
import { whichFile } from '@/nodes/kit/files/fields';
import { templateInBrief } from '@/nodes/kit/summaries';
import { MAIL_OUTPUT, READING_HINTS, readingFields } from './reading/fields';

export const emailParseNode = defineNode({
  type: 'email.parse',
  title: 'Read a mail file',
  family: 'Mail',
  icon: 'mail-open',
  description: 'Reads an `.eml` file into the shape that the mail triggers put out.',
  output: MAIL_OUTPUT,
  ...HEAVY_WORK,
  config: z.strictObject({ file: whichFile("The input's mail file"), ...readingFields }),
  example: { file: '*.eml', convertToPlainText: true },
  summary: ({ file }) => `Read ${file === undefined ? "the input's mail file" : templateInBrief(file)}`,
  form: { fields: { file: {}, ...READING_HINTS } },
});
