import { z } from 'zod';
import { defineConnectionType, type FieldsOf } from '@/model/connection-type';
import { baseUrl, baseUrlField } from '@/nodes/kit/connections/base-url';
import { trimmedText } from '@/nodes/kit/connections/server-fields';

export const SENDGRID_URL = 'https://api.sendgrid.com';

export const sendgridConnection = defineConnectionType({
  type: 'sendgrid',
  title: 'SendGrid',
  description: "Sends mail through SendGrid's API.",
  schema: z.strictObject({
    apiKey: trimmedText().regex(/^[\x21-\x7e]*$/, 'must be one word of ASCII characters'),
    baseUrl: baseUrl(),
  }),
  form: {
    apiKey: { label: 'API key', secret: true, hint: 'It needs the Mail Send permission.' },
    baseUrl: {
      ...baseUrlField('API address', SENDGRID_URL),
      hint: 'For the EU, https://api.eu.sendgrid.com.',
    },
  },
  summary: (fields) => fields.baseUrl ?? 'SendGrid',
});

export type SendgridFields = FieldsOf<typeof sendgridConnection>;
