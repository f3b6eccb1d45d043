import { createConnection, deleteConnection, updateConnection } from '@/domain/resources/connections/changes';
import { beginConsent, finishConsent } from '@/domain/resources/connections/consent';
import { type AccountState, accountStateOf } from '@/domain/resources/connections/grants';
import { findConnection, listConnections, summaryOf } from '@/domain/resources/connections/queries';
import type { Connection } from '@/domain/resources/connections/sealing';
import { type TestOutcome, testConnection } from '@/domain/resources/connections/testing';
import { builder } from '../kit/builder';
import { orNull, time } from '../kit/fields';
import { byId, byIdWithInput, withInput } from '../kit/operations';
import { connectionOf, pageArguments } from '../kit/page';
import { needs } from '../kit/permissions';

const SecretType = builder.objectRef<{ field: string; lastFour: string | null }>('StoredSecret').implement({
  description: 'All that is ever shown of a secret.',
  fields: (t) => ({
    field: t.exposeString('field', { description: 'The name of its field, such as `token`.' }),
    lastFour: t.exposeString('lastFour', orNull('Its last four characters. Null if it has fewer than 16.')),
  }),
});

const TestType = builder.objectRef<TestOutcome>('ConnectionTest').implement({
  description: 'How a test of a connection went.',
  fields: (t) => ({
    ok: t.exposeBoolean('ok', { description: 'Whether it worked.' }),
    message: t.exposeString('message', { description: 'What the other side answered, or why it did not.' }),
    at: t.field({ type: 'DateTime', description: 'When it was made.', resolve: ({ at }) => new Date(at) }),
  }),
});

const AccountStateType = builder.enumType('AccountState', {
  description: 'Whether an OAuth account can be used.',
  values: {
    NOT_CONNECTED: { description: 'Nobody has given access yet.' },
    CONNECTED: { description: 'Its tokens are stored.' },
    NEEDS_RECONNECT: { description: 'The provider no longer honours its tokens.' },
  },
});

const AccountType = builder.objectRef<Connection & { state: AccountState }>('ConnectedAccount').implement({
  description: 'The account of a connection that works by OAuth.',
  fields: (t) => ({
    state: t.expose('state', { type: AccountStateType, description: 'Whether it can be used.' }),
    name: t.exposeString('accountName', orNull('Whose it is, such as a mail address.')),
    fault: t.exposeString('grantFault', orNull('Why it needs reconnecting.')),
  }),
});

export const ConnectionType = builder.objectRef<Connection>('Connection').implement({
  description: 'Credentials for another system, which nodes use by name.',
  fields: (t) => ({
    id: t.exposeID('id', { description: 'Its id.' }),
    name: t.exposeString('name', { description: 'What process files call it.' }),
    type: t.exposeString('type', { description: 'Its type, such as `http.bearer`.' }),
    summary: t.string({ description: 'Where it leads, in one line.', resolve: summaryOf }),
    fields: t.expose('settings', { type: 'JSON', description: 'Its fields, without the secret ones.' }),
    secrets: t.field({
      type: [SecretType],
      description: 'The secret fields that are set.',
      resolve: ({ lastFours }) => Object.entries(lastFours).map(([field, lastFour]) => ({ field, lastFour })),
    }),
    isActive: t.exposeBoolean('isActive', { description: 'While this is false, a step that uses it fails.' }),
    lastTest: t.expose('lastTest', {
      type: TestType,
      nullable: true,
      description: 'Null if its present fields have never been tested.',
    }),
    account: t.field({
      type: AccountType,
      nullable: true,
      description: 'Null for a type that does not work by OAuth.',
      resolve(connection) {
        const state = accountStateOf(connection);
        return state && { ...connection, state };
      },
    }),
    createdAt: t.expose('createdAt', time('When it was made.')),
    updatedAt: t.expose('updatedAt', time('When it was last edited.')),
  }),
});

const SKIP_TEST = 'Saves the fields untested. Without this, they are saved only if their test passes.';

const CreateInput = builder.inputType('CreateConnectionInput', {
  description: 'A new connection.',
  fields: (t) => ({
    name: t.string({ required: true, description: 'What process files will call it.' }),
    type: t.string({ required: true, description: 'Its type, such as `http.bearer`.' }),
    fields: t.field({ type: 'JSON', required: true, description: "The type's fields, secret ones too." }),
    isActive: t.boolean({ description: 'True unless given.' }),
    skipTest: t.boolean({ description: SKIP_TEST }),
  }),
});

const UpdateInput = builder.inputType('UpdateConnectionInput', {
  description: 'Changes to a connection. What is left out stays as it is.',
  fields: (t) => ({
    name: t.string({ description: 'Refused while a process uses it.' }),
    fields: t.field({
      type: 'JSON',
      description:
        'The fields to change; null removes one. A change that could send a secret somewhere new must give that secret again.',
    }),
    isActive: t.boolean({ description: 'Switches it on or off.' }),
    skipTest: t.boolean({ description: SKIP_TEST }),
  }),
});

builder.queryFields((t) => ({
  connection: t.field({
    ...needs('process:read'),
    ...byId(ConnectionType, findConnection),
    nullable: true,
    description: 'The connection with this id.',
  }),
  connections: t.field({
    ...needs('process:read'),
    type: connectionOf(ConnectionType),
    description: "The organization's connections, by name.",
    args: { types: t.arg.stringList({ description: 'Only those of these types.' }), ...pageArguments() },
    resolve: (_root, request, { platform, actor }) => listConnections(platform, actor, request),
  }),
}));

builder.mutationFields((t) => ({
  createConnection: t.field({
    ...needs('process:write'),
    ...withInput(ConnectionType, CreateInput, createConnection),
    description: 'Tests a connection and saves it.',
  }),
  updateConnection: t.field({
    ...needs('process:write'),
    ...byIdWithInput(ConnectionType, UpdateInput, updateConnection),
    description: 'Edits a connection. Changed fields are tested first.',
  }),
  deleteConnection: t.field({
    ...needs('process:write'),
    ...byId(ConnectionType, deleteConnection),
    description: 'Deletes a connection that no process or saved query uses.',
  }),
  beginConnectingAccount: t.string({
    ...needs('process:write'),
    description:
      "Gives the address of the provider's consent page. It is for a signed-in person, and not for a key.",
    args: { id: t.arg.id({ required: true, description: 'A connection that works by OAuth.' }) },
    resolve: (_root, { id }, { platform, person, origin }) => beginConsent(platform, person, id, origin),
  }),
  finishConnectingAccount: t.field({
    ...needs('process:write'),
    type: ConnectionType,
    description: 'Takes the answer of the consent page, in the session that began it, and tests the account.',
    args: { state: t.arg.string({ required: true }), code: t.arg.string(), error: t.arg.string() },
    resolve: (_root, answer, { platform, person }) => finishConsent(platform, person, answer),
  }),
  testConnection: t.field({
    ...needs('process:write'),
    type: TestType,
    description: 'Tests a connection without saving it.',
    args: {
      id: t.arg.id({ description: 'A stored connection.' }),
      type: t.arg.string({ description: 'The type of a new one, in place of `id`.' }),
      fields: t.arg({ type: 'JSON', description: "A new one's fields, or changes to the stored one's." }),
    },
    resolve: (_root, request, { platform, actor }) => testConnection(platform, actor, request),
  }),
}));
