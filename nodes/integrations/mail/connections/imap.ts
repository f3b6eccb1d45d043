import { z } from 'zod';
import { toBase64 } from '@/lib/redaction/spellings';
import { defineConnectionType, type FieldsOf } from '@/model/connection-type';
import {
  addressFields,
  addressForm,
  password,
  signInForm,
  trimmedText,
} from '@/nodes/kit/connections/server-fields';
import { mailAddress } from '../message/address';
import { securityFields, securityForm } from '../transport/server-security';

export const imapConnection = defineConnectionType({
  type: 'imap',
  title: 'IMAP mailbox',
  description: 'Reads any mailbox with a user name and password.',
  schema: z.strictObject({
    ...addressFields(993),
    ...securityFields('tls'),
    username: trimmedText(),
    password: password(),
    address: mailAddress().optional(),
  }),
  form: {
    ...addressForm('imap.example.com'),
    ...securityForm(993, 143),
    ...signInForm,
    address: { label: 'Mail address', hint: 'Only if it is not the user name.', keepsSecrets: () => true },
  },
  derivedSecrets: (fields) => [toBase64(`\0${fields.username}\0${fields.password}`)],
  summary: ({ username, host }) => `${username} at ${host}`,
});

export type ImapFields = FieldsOf<typeof imapConnection>;
