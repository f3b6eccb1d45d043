import { z } from 'zod';
import { formFields } from '@/formats/form-fields';
import { numberTemplate, textTemplate } from '@/model/fields';
import { FORM_FIELDS_HINT } from '@/model/form-hints';
import { LIMITS } from '@/model/limits';
import { defineNode } from '@/model/node-definition';
import { DATA, objectOf, type Shape } from '@/model/shape';
import { templateInBrief } from '@/nodes/kit/summaries';

const ANSWER_FIELDS = ['decision', 'by', 'at', 'comment', 'values'];
const WEEK_SECONDS = 7 * 24 * 60 * 60;

export const approvalNode = defineNode({
  type: 'approval',
  title: 'Approval',
  family: 'Logic',
  icon: 'user-check',
  description:
    'Holds the run until a person approves or rejects: on the Approvals page, through the API, or by a signed link. ' +
    'Earlier nodes can send that link, which is `$execution.approvalUrls.ID`. The first answer counts.',
  output: '`{ input, decision, by, at, comment, values }`, where `values` has the filled-in fields.',
  nature: 'pause',
  hasLink: true,
  config: z.strictObject({
    message: textTemplate().min(1).describe('What is to be decided.'),
    fields: formFields({ uploads: false }).default([]).describe('What to fill in when approving.'),
    approvers: z
      .array(textTemplate())
      .max(100)
      .default([])
      .describe(
        'The addresses of the members who may answer, besides admins; they must sign in, even with the link.',
      ),
    timeoutSeconds: numberTemplate(1, LIMITS.waitSeconds)
      .default(WEEK_SECONDS)
      .describe('When to leave by `timeout`.'),
  }),
  example: { message: 'Release order {{ id }}?', fields: [{ name: 'door', type: 'number', required: true }] },
  ports: () => ['approved', 'rejected', 'timeout'],
  // Nobody has approved when the node is disabled or has failed.
  bypassPort: 'rejected',
  outputShape: (_config, { input }) =>
    objectOf([['input', input], ...ANSWER_FIELDS.map((name): [string, Shape] => [name, DATA])]),
  exampleOutput: ({ fields }, input) => ({
    input,
    decision: 'approved',
    by: 'name@example.com',
    at: '2030-01-31T09:30:00.000Z',
    comment: null,
    values: Object.fromEntries(fields.map((field) => [field.name, field.default ?? null])),
  }),
  summary: ({ message }) => templateInBrief(message),
  form: {
    fields: {
      message: { control: 'longText' },
      fields: { ...FORM_FIELDS_HINT, label: 'Form fields' },
      approvers: { item: 'approver' },
      timeoutSeconds: { label: 'Time to answer', unit: 'seconds' },
    },
  },
});
