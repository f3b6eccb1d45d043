import {
  ACCESS_TOKEN_SECONDS,
  rotateTokens,
  signInForTokens,
  type Tokens,
} from '@/domain/access/accounts/access-tokens';
import { listSessions, revokeSession, type Session } from '@/domain/access/accounts/sessions';
import { builder } from '../kit/builder';
import { orNull, time } from '../kit/fields';
import { connectionOf, pageArguments } from '../kit/page';
import { needs } from '../kit/permissions';
import { enumValues } from '../kit/refs';

const SessionKind = builder.enumType('SessionKind', {
  description: 'A `BROWSER` session is held by a cookie, and an `API` one by tokens.',
  values: enumValues<Session['kind']>(['browser', 'api']),
});

const SessionType = builder.objectRef<Session>('Session').implement({
  description: 'One sign-in.',
  fields: (t) => ({
    id: t.exposeID('id', { description: 'Its id.' }),
    kind: t.expose('kind', { type: SessionKind, description: 'What holds it.' }),
    isCurrent: t.boolean({
      description: 'Whether it is the one that is calling.',
      resolve: ({ id }, _args, { person }) => id === person.session.id,
    }),
    address: t.exposeString('address', orNull('The IP address that it was last seen at.')),
    userAgent: t.exposeString('userAgent', orNull('What its browser or program calls itself.')),
    createdAt: t.expose('createdAt', time('When it began.')),
    lastSeenAt: t.expose('lastSeenAt', time('When it was last used, to within five minutes.')),
    expiresAt: t.expose('expiresAt', time('When it ends by itself.')),
  }),
});

const TokensType = builder.objectRef<Tokens>('Tokens').implement({
  description: 'What a program holds to act as a person.',
  fields: (t) => ({
    accessToken: t.exposeString('accessToken', { description: 'A JWT, to send as `Authorization: Bearer`.' }),
    expiresInSeconds: t.int({
      description: 'How long the access token lasts.',
      resolve: () => ACCESS_TOKEN_SECONDS,
    }),
    refreshToken: t.exposeString('refreshToken', { description: 'Gives the next pair, once.' }),
  }),
});

const SignInInput = builder.inputType('SignInInput', {
  description: "A person's credentials.",
  fields: (t) => ({
    email: t.string({ required: true, description: 'Their address.' }),
    password: t.string({ required: true, description: 'Their password.' }),
    code: t.string({ description: 'With two-factor authentication: a code from the app, or a backup code.' }),
    organizationId: t.id({ description: 'Where to act. Without it, where they last switched to.' }),
  }),
});

builder.queryField('sessions', (t) =>
  t.field({
    ...needs('person'),
    type: connectionOf(SessionType),
    description: "The caller's sessions, newest first.",
    args: pageArguments(),
    resolve: (_root, page, { platform, person }) => listSessions(platform, person, page),
  }),
);

builder.mutationFields((t) => ({
  signIn: t.field({
    ...needs('public'),
    type: TokensType,
    description: 'Begins a session of 30 days. An error whose `field` is `code` asks for the second factor.',
    args: { input: t.arg({ type: SignInInput, required: true }) },
    resolve: (_root, { input }, { platform, visit }) => signInForTokens(platform, input, visit),
  }),
  refreshTokens: t.field({
    ...needs('public'),
    type: TokensType,
    description: 'Trades a refresh token for a new pair. Using one twice ends its session.',
    args: { refreshToken: t.arg.string({ required: true }) },
    resolve: (_root, { refreshToken }, { platform, visit }) => rotateTokens(platform, refreshToken, visit),
  }),
  signOut: t.field({
    ...needs('person'),
    type: SessionType,
    description: 'Ends the session that is calling.',
    resolve: (_root, _args, { platform, person }) => revokeSession(platform, person, person.session.id),
  }),
  revokeSession: t.field({
    ...needs('person'),
    type: SessionType,
    description: "Ends one of the caller's sessions.",
    args: { id: t.arg.id({ required: true }) },
    resolve: (_root, { id }, { platform, person }) => revokeSession(platform, person, id),
  }),
}));
