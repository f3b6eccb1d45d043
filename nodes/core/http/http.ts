import { z } from 'zod';
import { connectionField } from '@/model/connection-fields';
import { encodingName, headersTemplate, textTemplate, valueTemplate, wholeNumber } from '@/model/fields';
import { ENCODING_HINT } from '@/model/form-hints';
import { type ConfigOf, defineNode } from '@/model/node-definition';
import { whichFile } from '@/nodes/kit/files/fields';
import { HTTP_CONNECTIONS } from './connections';
import { pagingSettings } from './paging-settings';

const METHODS = ['GET', 'POST', 'PUT', 'PATCH', 'DELETE', 'HEAD', 'OPTIONS'] as const;

const WITH_BODY = { field: 'method', is: ['post', 'put', 'patch', 'delete', 'options'] };

const filePart = z.strictObject({
  field: z.string().min(1).max(200).describe("The form field's name."),
  file: whichFile(),
});

export const httpNode = defineNode({
  type: 'http',
  title: 'HTTP request',
  family: 'Services',
  icon: 'globe',
  description:
    '[Calls a URL](../guide/http.md) and follows its redirects. It sends `$execution.stepKey` as `Idempotency-Key` unless that header is ' +
    'set. With `retry`, it tries again after a network fault or a status of 408, 425, 429 or 5xx, and obeys ' +
    '`Retry-After`. Private addresses are refused unless `MILLRACE_ALLOW_HOSTS` lists them.',
  output:
    '`{ status, statusText, headers, data }`. `data` is parsed JSON, text, a file, or nil for an empty reply. With ' +
    '`paging` it is the items of all pages, beside `pages` and `hasMore`.',
  nature: 'effect',
  reachesOut: true,
  // It carries the step's key.
  isSafeToRepeat: () => true,
  config: z
    .strictObject({
      url: textTemplate().min(1).describe('Values are percent-encoded, unless their block begins the URL.'),
      method: z
        .preprocess((method) => (typeof method === 'string' ? method.toUpperCase() : method), z.enum(METHODS))
        .default('GET')
        .describe('The HTTP method.'),
      headers: headersTemplate().default({}).describe('Header names and their values.'),
      bodyType: z
        .enum(['auto', 'json', 'form', 'multipart', 'text', 'file'])
        .default('auto')
        .describe(
          'How the body is sent. `auto` is JSON, unless the body is text or `Content-Type` names a form.',
        ),
      body: valueTemplate()
        .optional()
        .describe('For a form or multipart, an object of names and values. Not sent with GET or HEAD.'),
      files: z.array(filePart).max(100).optional().describe('The files of a multipart body.'),
      file: whichFile(),
      connection: connectionField(HTTP_CONNECTIONS)
        .optional()
        .describe('The name of the [connection](../guide/connections.md) whose credentials are sent.'),
      expectedStatusCodes: z
        .union([z.enum(['2xx', 'any']), z.array(wholeNumber(200, 599))], {
          error: ({ input }) =>
            Array.isArray(input)
              ? 'must hold only statuses from 200 to 599'
              : 'must be "2xx", "any", or a list of statuses',
        })
        .default('2xx')
        .describe('The statuses that count as success: `2xx`, `any`, or a list.'),
      replyAs: z
        .enum(['auto', 'text', 'file'])
        .default('auto')
        .describe('`auto` parses JSON, keeps other text as it is, and makes a file of all else.'),
      encoding: encodingName()
        .optional()
        .describe("The reply's charset, for a server that names none or the wrong one."),
      paging: pagingSettings.optional().describe('Fetches page after page, and joins their items.'),
    })
    .superRefine(({ bodyType, body, files, file, paging, replyAs }, context) => {
      const refuse = (field: string, message: string): void =>
        context.addIssue({ code: 'custom', path: [field], message });
      if (files?.length && bodyType !== 'multipart')
        refuse('files', 'are sent only with the body type "multipart"');
      if (file !== undefined && bodyType !== 'file') refuse('file', 'is sent only with the body type "file"');
      if (body !== undefined && bodyType === 'file')
        refuse('body', 'cannot be sent beside a file; use "multipart" for both');
      if (paging && replyAs !== 'auto') refuse('replyAs', 'must be "auto" with paging');
    }),
  example: { method: 'POST', url: 'https://erp.example.com/orders/{{ id }}', body: { total: '{{ total }}' } },
  exampleOutput: ({ paging }) => ({
    status: 200,
    statusText: 'OK',
    headers: {},
    data: paging ? [{}] : {},
    ...(paging && { pages: 1, hasMore: false }),
  }),
  summary: ({ method, url }) => `${method} ${url.replace(/^https?:\/\//, '')}`,
  form: {
    importFrom: 'curl',
    fields: {
      method: {},
      url: { placeholder: 'https://erp.example.com/orders/{{ id }}' },
      connection: {},
      headers: {},
      bodyType: { shownWhen: WITH_BODY, options: { auto: 'Automatic', multipart: 'Multipart form' } },
      body: { control: 'longText', shownWhen: WITH_BODY },
      files: { item: 'file', inline: true, shownWhen: { field: 'bodyType', is: ['multipart'] } },
      file: { shownWhen: { field: 'bodyType', is: ['file'] } },
      paging: {},
      replyAs: { label: 'Read the reply as', options: { auto: 'Automatic' }, advanced: true },
      encoding: { ...ENCODING_HINT, label: 'Encoding of the reply' },
      expectedStatusCodes: {
        description: 'The statuses that count as success.',
        item: 'status',
        options: { '2xx': '200 to 299', any: 'Any status' },
        advanced: true,
      },
    },
  },
});

export type HttpConfig = ConfigOf<typeof httpNode>;
