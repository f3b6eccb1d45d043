import { z } from 'zod';
import { toBase64 } from '@/lib/redaction/spellings';
import { defineConnectionType, type FieldsOf } from '@/model/connection-type';
import { addressFields, addressForm, signInFields, signInForm } from '@/nodes/kit/connections/server-fields';
import { securityFields, securityForm } from '../transport/server-security';

export const smtpConnection = defineConnectionType({
  type: 'smtp',
  title: 'SMTP server',
  description: 'Sends mail through any mail server.',
  schema: z
    .strictObject({ ...addressFields(587), ...securityFields('starttls'), ...signInFields })
    .refine(({ username, password }) => !username || password, { path: ['password'], error: 'is required' })
    .refine(({ username, password }) => username || !password, { path: ['username'], error: 'is required' }),
  form: { ...addressForm('smtp.example.com'), ...securityForm(465, 587), ...signInForm },
  derivedSecrets: ({ username, password }) => (password ? [toBase64(`\0${username}\0${password}`)] : []),
  summary: ({ host, port }) => `${host}:${port}`,
});

export type SmtpFields = FieldsOf<typeof smtpConnection>;
