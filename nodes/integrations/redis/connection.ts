import { z } from 'zod';
import { defineConnectionType, type FieldsOf } from '@/model/connection-type';
import {
  addressFields,
  addressForm,
  signInFields,
  signInForm,
  tlsFields,
  tlsForm,
} from '@/nodes/kit/connections/server-fields';

export const redisConnection = defineConnectionType({
  type: 'redis',
  title: 'Redis',
  description: 'One Redis or Valkey server. Cluster and Sentinel are not followed.',
  schema: z.strictObject({
    ...addressFields(6379),
    ...signInFields,
    database: z.int().min(0).default(0),
    ...tlsFields,
  }),
  form: {
    ...addressForm('cache.example.com'),
    ...signInForm,
    database: { label: 'Database number', control: 'number', keepsSecrets: () => true },
    ...tlsForm,
  },
  summary: ({ host, port, database }) => `${host}:${port}/${database}`,
});

export type RedisFields = FieldsOf<typeof redisConnection>;
