import { apiClient } from './api-client';

export const PASSWORD = 'correct horse battery';

export const SIGN_IN =
  'mutation ($input: SignInInput!) { signIn(input: $input) { accessToken refreshToken } }';
export const INVITE =
  'mutation ($input: InviteMemberInput!) { inviteMember(input: $input) { url mailFailed invitation { id } } }';
export const ACCEPT_INVITATION =
  'mutation ($token: String!, $password: String) { acceptInvitation(token: $token, password: $password) { organizationId } }';
export const UPDATE_MEMBER =
  'mutation ($id: ID!, $input: UpdateMemberInput!) { updateMember(id: $id, input: $input) { admin tags } }';
export const REMOVE_MEMBER = 'mutation ($id: ID!) { removeMember(id: $id) { id } }';
export const CREATE_KEY =
  'mutation ($input: CreateApiKeyInput!) { createApiKey(input: $input) { key apiKey { id } } }';
export const REVOKE_KEY = 'mutation ($id: ID!) { revokeApiKey(id: $id) { isActive } }';
export const VIEWER = '{ viewer { userId permissions owesTwoFactor organization { id } } }';

export function newAddress() {
  return `${crypto.randomUUID()}@example.com`;
}

export function tokenOf(link: string) {
  return /token=([\w-]+)/.exec(link)[1];
}

/** Gives the token of the invitation's link. */
export async function invite(admin, input) {
  return tokenOf((await admin.graphql(INVITE, { input })).inviteMember.url);
}

/** A client that holds a person's access token. */
export async function signIn(url: string, credentials) {
  const input = { password: PASSWORD, ...credentials };
  const { accessToken, refreshToken } = (await apiClient(url).graphql(SIGN_IN, { input })).signIn;
  const client = apiClient(url, accessToken);
  const { userId } = (await client.graphql(VIEWER)).viewer;
  return { ...client, id: userId, email: input.email, refreshToken };
}

/** A client that holds a new key of this maker's. */
export async function newKey(maker, input = {}) {
  const { key, apiKey } = (await maker.graphql(CREATE_KEY, { input: { name: 'Test', ...input } }))
    .createApiKey;
  return { ...apiClient(maker.url, key), id: apiKey.id };
}
