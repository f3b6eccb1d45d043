import { z } from 'zod';
import { defineConnectionType, type FieldsOf } from '@/model/connection-type';
import {
  endpointOf,
  signInFields,
  signInForm,
  tlsFields,
  tlsForm,
} from '@/nodes/kit/connections/server-fields';

const MECHANISMS = ['PLAIN', 'SCRAM-SHA-256', 'SCRAM-SHA-512'] as const;

export const kafkaConnection = defineConnectionType({
  type: 'kafka',
  title: 'Kafka',
  description: 'A cluster, with or without SASL and TLS.',
  schema: z.strictObject({
    brokers: z
      .array(z.string().trim().refine(endpointOf, 'must each be a host and a port, such as kafka1:9092'))
      .min(1)
      .max(20),
    ...signInFields,
    mechanism: z.enum(MECHANISMS).default('PLAIN'),
    ...tlsFields,
  }),
  form: {
    brokers: {
      label: 'Brokers',
      control: 'lines',
      placeholder: 'kafka1.example.com:9092',
      hint: 'One a line. The others are found through these.',
      keepsSecrets: (before, after) => after.every((broker) => before.includes(broker)),
    },
    ...signInForm,
    mechanism: {
      label: 'SASL mechanism',
      control: 'select',
      options: Object.fromEntries(MECHANISMS.map((name) => [name, name])),
      hint: 'Used only with a user name.',
    },
    ...tlsForm,
  },
  summary: ({ brokers }) => brokers.join(', '),
});

export type KafkaFields = FieldsOf<typeof kafkaConnection>;
