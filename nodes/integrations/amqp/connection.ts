import { z } from 'zod';
import { defineConnectionType, type FieldsOf } from '@/model/connection-type';
import {
  addressFields,
  addressForm,
  password,
  signInForm,
  tlsFields,
  tlsForm,
  trimmedText,
} from '@/nodes/kit/connections/server-fields';

export const amqpConnection = defineConnectionType({
  type: 'amqp',
  title: 'AMQP (RabbitMQ)',
  description: 'A broker that speaks AMQP 0-9-1.',
  schema: z.strictObject({
    ...addressFields(5672),
    username: trimmedText(),
    password: password(),
    virtualHost: trimmedText().default('/'),
    ...tlsFields,
  }),
  form: {
    ...addressForm('rabbit.example.com'),
    ...signInForm,
    virtualHost: { label: 'Virtual host', keepsSecrets: () => true },
    ...tlsForm,
  },
  summary: ({ host, port, virtualHost }) => `${host}:${port}, ${virtualHost}`,
});

export type AmqpFields = FieldsOf<typeof amqpConnection>;
