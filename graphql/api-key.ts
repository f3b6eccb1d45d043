import {
  type ApiKey,
  createApiKey,
  type IssuedKey,
  listApiKeys,
  revokeApiKey,
} from '@/domain/identity/api-keys';
import { builder } from './builder';
import { connectionOf, pageArguments } from './connection';
import { needs } from './permissions';

const ApiKeyType = builder.objectRef<ApiKey>('ApiKey').implement({
  description: 'A key for webhooks and this API. Only its hash is stored.',
  fields: (t) => ({
    id: t.exposeID('id', { description: 'Its id.' }),
    name: t.exposeString('name', { description: 'What it is for.' }),
    lastFour: t.exposeString('lastFour', { description: 'The last four characters of the key.' }),
    isSystemKey: t.exposeBoolean('isSystemKey', { description: "Whether it has an admin's rights." }),
    isActive: t.boolean({
      description: 'Whether it is neither revoked nor expired.',
      resolve: ({ revokedAt, expiresAt }) => !revokedAt && (!expiresAt || expiresAt > new Date()),
    }),
    allowedProcessIds: t.exposeIDList('allowedProcessIds', {
      nullable: true,
      description: 'Null allows every process.',
    }),
    rateLimitPerMinute: t.exposeInt('rateLimitPerMinute', {
      nullable: true,
      description: 'Null sets no limit.',
    }),
    createdAt: t.expose('createdAt', { type: 'DateTime', description: 'When it was made.' }),
    expiresAt: t.expose('expiresAt', {
      type: 'DateTime',
      nullable: true,
      description: 'When it stops working.',
    }),
    revokedAt: t.expose('revokedAt', {
      type: 'DateTime',
      nullable: true,
      description: 'When it was revoked.',
    }),
  }),
});

const IssuedKeyType = builder.objectRef<IssuedKey>('IssuedApiKey').implement({
  description: 'A new API key.',
  fields: (t) => ({
    key: t.exposeString('key', { description: 'The key itself, shown this once.' }),
    apiKey: t.expose('apiKey', { type: ApiKeyType, description: 'Its properties.' }),
  }),
});

const CreateApiKeyInput = builder.inputType('CreateApiKeyInput', {
  description: 'The properties of a new API key.',
  fields: (t) => ({
    name: t.string({ required: true, description: 'What it is for.' }),
    allowedProcessIds: t.idList({
      description: 'Lets it start and read these processes, and do nothing else.',
    }),
    rateLimitPerMinute: t.int({ description: 'Calls beyond this many in a minute get 429.' }),
    expiresAt: t.field({ type: 'DateTime', description: 'When it stops working.' }),
  }),
});

const ApiKeyConnection = connectionOf(ApiKeyType);

builder.queryField('apiKeys', (t) =>
  t.field({
    ...needs('admin'),
    type: ApiKeyConnection,
    description: "The organization's API keys, newest first.",
    args: pageArguments(t.arg),
    resolve: (_root, page, { platform, actor }) => listApiKeys(platform, actor, page),
  }),
);

builder.mutationFields((t) => ({
  createApiKey: t.field({
    ...needs('admin'),
    type: IssuedKeyType,
    description: 'Makes an API key.',
    args: { input: t.arg({ type: CreateApiKeyInput, required: true }) },
    resolve: (_root, { input }, { platform, actor }) => createApiKey(platform, actor, input),
  }),
  revokeApiKey: t.field({
    ...needs('admin'),
    type: ApiKeyType,
    nullable: true,
    description: 'Stops a key from working, at once and for good.',
    args: { id: t.arg.id({ required: true }) },
    resolve: (_root, { id }, { platform, actor }) => revokeApiKey(platform, actor, id),
  }),
}));
