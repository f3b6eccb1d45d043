import { z } from 'zod';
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

export const mongodbConnection = defineConnectionType({
  type: 'mongodb',
  title: 'MongoDB',
  description: 'A server, or any member of a replica set, from which its primary is found.',
  schema: z.strictObject({
    ...addressFields(27_017),
    srv: z.boolean().default(false),
    ...signInFields,
    authSource: trimmedText().default('admin'),
    ...tlsFields,
  }),
  form: {
    ...addressForm('mongo.example.com'),
    srv: {
      label: 'Find the servers through DNS',
      control: 'checkbox',
      hint: 'For an address that begins with mongodb+srv://, such as one of Atlas. It implies TLS.',
    },
    ...signInForm,
    authSource: { label: 'Database of the user', keepsSecrets: () => true },
    ...tlsForm,
  },
  summary: ({ host, port, srv }) => (srv ? host : `${host}:${port}`),
});

export type MongodbFields = FieldsOf<typeof mongodbConnection>;
