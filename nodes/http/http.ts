import { z } from 'zod';
import { connectionField } from '@/model/connection-fields';
import { headersTemplate, textTemplate, valueTemplate } from '@/model/fields';
import { formHints } from '@/model/form-hints';
import { defineNode } from '@/model/node-definition';
import { HTTP_CONNECTIONS } from './connections';

const METHODS = ['GET', 'POST', 'PUT', 'PATCH', 'DELETE', 'HEAD', 'OPTIONS'] as const;

export const httpNode = defineNode({
  type: 'http',
  title: 'HTTP request',
  family: 'Services',
  icon: 'globe',
  description:
    'Calls a URL and follows its redirects. It sends `$execution.stepKey` as `Idempotency-Key` unless that header is ' +
    'set. With `retry`, it tries again after a network fault or a status of 408, 425, 429 or 5xx, and obeys ' +
    '`Retry-After`. Private addresses are refused unless `MILLRACE_ALLOW_HOSTS` lists them.',
  output: '`{ status, statusText, headers, data }`. `data` is parsed JSON, text, or nil for an empty reply.',
  nature: 'effect',
  config: z.strictObject({
    url: textTemplate().min(1).describe('Values are percent-encoded, unless their block begins the URL.'),
    method: z
      .preprocess((method) => (typeof method === 'string' ? method.toUpperCase() : method), z.enum(METHODS))
      .default('GET')
      .describe('The HTTP method.'),
    headers: headersTemplate().default({}).describe('Header names and their values.'),
    body: valueTemplate()
      .optional()
      .describe('Sent as JSON, unless it is text or `Content-Type` names a form. Not sent with GET or HEAD.'),
    connection: connectionField(HTTP_CONNECTIONS)
      .optional()
      .describe('The name of the [connection](connections.md) whose credentials are sent.'),
    expectedStatusCodes: z
      .array(z.int().min(200).max(599))
      .optional()
      .describe('The statuses that count as success. Without it, any 2xx.'),
  }),
  example: { method: 'POST', url: 'https://erp.example.com/orders/{{ id }}', body: { total: '{{ total }}' } },
  summary: ({ method, url }) => `${method} ${url.replace(/^https?:\/\//, '')}`,
});

formHints.add(httpNode.config, {
  fields: {
    method: {},
    url: { placeholder: 'https://erp.example.com/orders/{{ id }}' },
    connection: {},
    headers: {},
    body: { shownWhen: { field: 'method', is: ['POST', 'PUT', 'PATCH', 'DELETE', 'OPTIONS'] } },
    expectedStatusCodes: { item: 'status', advanced: true },
  },
});
