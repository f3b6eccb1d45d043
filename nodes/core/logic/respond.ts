import { z } from 'zod';
import { headersTemplate, numberTemplate, valueTemplate } from '@/model/fields';
import { defineNode } from '@/model/node-definition';
import { templateInBrief } from '@/nodes/kit/summaries';

export const respondNode = defineNode({
  type: 'respond',
  title: 'Respond',
  family: 'Logic',
  icon: 'reply',
  description:
    "Answers the caller and sets the run's result. Later nodes still run. Of several, the first counts.",
  output: 'The input.',
  nature: 'pure',
  answers: true,
  config: z.strictObject({
    body: valueTemplate()
      .optional()
      .describe(
        'Text is sent as text, and all else as JSON, unless `Content-Type` names a form. Without it, the input.',
      ),
    status: numberTemplate(200, 599).default(200).describe('The HTTP status.'),
    headers: headersTemplate()
      .default({})
      .describe('Further headers. Cookies and security headers cannot be set.'),
  }),
  example: { status: 201, body: '{{ pick($input, "id", "total") }}' },
  keepsInputFields: true,
  sendsInput: ({ body }) => body === undefined,
  summary: ({ status }) => `Answers ${templateInBrief(status)}`,
  form: {
    fields: {
      body: { control: 'longText', placeholder: 'The input' },
      status: {},
      headers: { item: 'header' },
    },
  },
});
