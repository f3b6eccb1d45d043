import { createHash, randomBytes } from 'node:crypto';
import { Answer } from './fake-api';

export const APP = { clientId: 'the-registered-app', clientSecret: 'Qz7-secret-of-the-app-4821' };

const CREATE = 'mutation ($input: CreateConnectionInput!) { createConnection(input: $input) { id name } }';
export const BEGIN = 'mutation ($id: ID!) { beginConnectingAccount(id: $id) }';
export const FINISH = `mutation ($state: String!, $code: String, $error: String) {
  finishConnectingAccount(state: $state, code: $code, error: $error) { id name account { state name } lastTest { ok message } }
}`;

const newToken = () => randomBytes(24).toString('base64url');

/** Makes a connection, which is tested unless it has yet to get an account. */
export async function addConnection(api, type, fields, name = `Mail ${crypto.randomUUID()}`) {
  return (await api.graphql(CREATE, { input: { name, type, fields } })).createConnection;
}

/** Visits the consent page as a browser would, and gives the parameters that it is sent back with. */
export async function visitConsent(person, id) {
  const page = await fetch((await person.graphql(BEGIN, { id })).beginConnectingAccount, {
    redirect: 'manual',
  });
  return Object.fromEntries(new URL(page.headers.get('location')).searchParams);
}

/** `person` is signed in, as by `signIn` of `testing/people.ts`. */
export async function connectAccount(person, id) {
  return (await person.graphql(FINISH, await visitConsent(person, id))).finishConnectingAccount;
}

/**
 * An authorization server whose user always agrees. With `switches.rotateTokens`, a refresh token counts once and
 * each refresh gives the next; without it, a refresh gives none.
 */
export function fakeOAuth(switches, { isOffline }) {
  const codes = new Map();
  const refreshTokens = new Set();
  const accessTokens = new Map();
  const refuse = (error, description) => new Answer(400, { error, error_description: description });

  function grant({ withRefreshToken, subject = null }) {
    const reply = {
      token_type: 'Bearer',
      access_token: newToken(),
      expires_in: switches.tokenSeconds ?? 3_599,
    };
    const refreshToken = withRefreshToken && newToken();
    accessTokens.set(reply.access_token, subject);
    if (refreshToken) refreshTokens.add(refreshToken);
    oauth.issued.push(...[reply.access_token, refreshToken].filter(Boolean));
    return { ...reply, ...(refreshToken && { refresh_token: refreshToken }) };
  }

  const oauth = {
    issued: [],
    refreshes: 0,
    grant,
    expireAccessTokens: () => accessTokens.clear(),
    revoke() {
      accessTokens.clear();
      refreshTokens.clear();
    },
    /** Refuses a call that has no valid token. Gives the token's subject. */
    check({ headers }) {
      const token = headers.authorization?.replace('Bearer ', '');
      if (!accessTokens.has(token))
        throw new Answer(401, { error: { message: 'The access token is not valid.' } });
      return accessTokens.get(token);
    },
    authorize({ query }) {
      if (query.get('client_id') !== APP.clientId || query.get('code_challenge_method') !== 'S256')
        throw refuse('invalid_request', 'Unknown app, or no challenge.');
      const code = newToken();
      codes.set(code, query);
      const back = new URLSearchParams({ code, state: query.get('state') });
      return new Answer(302, undefined, { location: `${query.get('redirect_uri')}?${back}` });
    },
    token({ body }) {
      const form = Object.fromEntries(new URLSearchParams(body.toString()));
      if (form.client_id !== APP.clientId || form.client_secret !== APP.clientSecret)
        throw new Answer(401, { error: 'invalid_client', error_description: 'The app is not known.' });
      if (form.grant_type === 'refresh_token') {
        oauth.refreshes += 1;
        if (!refreshTokens.has(form.refresh_token))
          throw refuse('invalid_grant', 'The token has been revoked.');
        if (switches.rotateTokens) refreshTokens.delete(form.refresh_token);
        return grant({ withRefreshToken: switches.rotateTokens });
      }
      const asked = codes.get(form.code);
      codes.delete(form.code);
      const challenge = createHash('sha256')
        .update(form.code_verifier ?? '')
        .digest('base64url');
      if (asked?.get('code_challenge') !== challenge || asked.get('redirect_uri') !== form.redirect_uri)
        throw refuse('invalid_grant', 'The code is not valid.');
      return grant({ withRefreshToken: isOffline(asked) });
    },
  };
  return oauth;
}
