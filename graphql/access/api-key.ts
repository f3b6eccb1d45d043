import {
  type ApiKey,
  createApiKey,
  type IssuedKey,
  listApiKeys,
  revokeApiKey,
} from '@/domain/access/api-keys/api-keys';
import { builder } from '../kit/builder';
import { orNull, time, timeOrNull } from '../kit/fields';
import { byId, paged, withInput } from '../kit/operations';
import { needs } from '../kit/permissions';

const ApiKeyType = builder.objectRef<ApiKey>('ApiKey').implement({
  description: 'A key for webhooks and this API. Only its hash is stored.',
  fields: (t) => ({
    id: t.exposeID('id', { description: 'Its id.' }),
    name: t.exposeString('name', { description: 'What it is for.' }),
    description: t.exposeString('description', orNull('More about it.')),
    madeBy: t.exposeString('madeBy', { description: 'The person or key that made it.' }),
    tags: t.exposeStringList('tags', {
      description: 'The tags that it was given. It has those of them that its maker still has.',
    }),
    usageCount: t.exposeFloat('usageCount', {
      description: 'How many calls it has made, up to a second ago.',
    }),
    lastUsedAt: t.expose('lastUsedAt', timeOrNull('When it last made one.')),
    lastFour: t.exposeString('lastFour', { description: 'The last four characters of the key.' }),
    isSystemKey: t.exposeBoolean('isSystemKey', { description: "Whether it has an admin's rights." }),
    isActive: t.boolean({
      description: 'Whether it is neither revoked nor expired.',
      resolve: ({ revokedAt, expiresAt }) => !revokedAt && (!expiresAt || expiresAt > new Date()),
    }),
    allowedProcessIds: t.exposeIDList('allowedProcessIds', orNull('Null allows every process.')),
    rateLimitPerMinute: t.exposeInt('rateLimitPerMinute', orNull('Null sets no limit.')),
    createdAt: t.expose('createdAt', time('When it was made.')),
    expiresAt: t.expose('expiresAt', timeOrNull('When it stops working.')),
    revokedAt: t.expose('revokedAt', timeOrNull('When it was revoked.')),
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
    description: t.string({ description: 'More about it.' }),
    isSystemKey: t.boolean({ description: "Gives it an admin's rights. Only an admin can." }),
    tags: t.stringList({ description: "Such as `process:write`. Without this it gets all of its maker's." }),
    allowedProcessIds: t.idList({
      description: 'Lets it start and read these processes, and do nothing else.',
    }),
    rateLimitPerMinute: t.int({ description: 'Calls beyond this many in a minute get 429.' }),
    expiresAt: t.field({ type: 'DateTime', description: 'When it stops working.' }),
  }),
});

builder.queryField('apiKeys', (t) =>
  t.field({
    ...needs('member'),
    ...paged(ApiKeyType, listApiKeys),
    description: 'API keys, newest first: all for an admin, and otherwise those that the person made.',
  }),
);

builder.mutationFields((t) => ({
  createApiKey: t.field({
    ...needs('member'),
    ...withInput(IssuedKeyType, CreateApiKeyInput, createApiKey),
    description: 'Makes an API key with no more rights than the caller, who is a person or a system key.',
  }),
  revokeApiKey: t.field({
    ...needs('member'),
    ...byId(ApiKeyType, revokeApiKey),
    nullable: true,
    description: 'Stops a key, and the keys that were made with it, at once and for good.',
  }),
}));
