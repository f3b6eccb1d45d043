import { z } from 'zod';
import { formFields } from '@/formats/form-fields';
import { wholeNumber } from '@/model/fields';
import { FORM_FIELDS_HINT } from '@/model/form-hints';
import { defineNode } from '@/model/node-definition';
import { displayName } from '@/model/process-file';
import { sampleInput } from '@/nodes/kit/trigger-sample';

export const formTrigger = defineNode({
  type: 'trigger.form',
  title: 'Form',
  family: 'Triggers',
  icon: 'clipboard-list',
  description:
    'Starts a run when someone sends the form at `/forms/{processId}`, which is open to all who have that link.',
  output: "Each field's value under its name, with the uploads as its files.",
  nature: 'trigger',
  config: z.strictObject({
    title: displayName().optional().describe("Its heading. Without it, the process's name."),
    description: z.string().max(10_000).optional().describe('Text to show above the fields.'),
    fields: formFields().describe('What it asks for.'),
    confirmation: z
      .string()
      .min(1)
      .max(10_000)
      .default('Thank you. We have received your form.')
      .describe('Shown once it is sent, unless a `respond` node answers with text.'),
    submissionsPerMinute: wholeNumber(1, 10_000)
      .default(60)
      .describe('How often it may be sent, by all visitors together.'),
    sample: sampleInput(),
  }),
  example: {
    title: 'Report damage',
    fields: [
      { name: 'dock', label: 'Dock door', type: 'choice', options: ['North', 'South'], required: true },
      { name: 'photos', label: 'Photos', type: 'file' },
    ],
  },
  summary: ({ title }) => (title ? `When “${title}” is sent` : 'When the form is sent'),
  form: {
    fields: {
      title: {},
      description: { control: 'longText' },
      fields: FORM_FIELDS_HINT,
      confirmation: { control: 'longText' },
      submissionsPerMinute: { advanced: true },
      sample: { advanced: true },
    },
  },
});
