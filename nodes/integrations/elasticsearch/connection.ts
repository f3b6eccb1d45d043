import { z } from 'zod';
import { toBase64 } from '@/lib/redaction/spellings';
import { defineConnectionType, type FieldsOf } from '@/model/connection-type';
import {
  addressFields,
  addressForm,
  signInFields,
  signInForm,
  tlsFields,
  tlsForm,
  trimmedText,
} from '@/nodes/kit/connections/server-fields';

export const elasticsearchConnection = defineConnectionType({
  type: 'elasticsearch',
  title: 'Elasticsearch',
  description: 'A cluster of version 9, by API key or by user name and password.',
  schema: z.strictObject({
    ...addressFields(9200),
    apiKey: trimmedText().optional(),
    ...signInFields,
    ...tlsFields,
  }),
  form: {
    ...addressForm('search.example.com'),
    apiKey: {
      label: 'API key',
      secret: true,
      hint: 'In its encoded form. It is used in place of a password.',
    },
    ...signInForm,
    ...tlsForm,
  },
  derivedSecrets: ({ username, password }) => (password ? [toBase64(`${username}:${password}`)] : []),
  summary: ({ host, port }) => `${host}:${port}`,
});

export type ElasticsearchFields = FieldsOf<typeof elasticsearchConnection>;
