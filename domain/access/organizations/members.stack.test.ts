import { describe, expect, test } from 'vitest';
import { invitations } from '@/db/schema/identity';
import { system } from '@/db/system';
import { apiClient } from '@/testing/api-client';
import { single } from '@/testing/graph';
import {
  ACCEPT_INVITATION,
  INVITE,
  invite,
  newAddress,
  newKey,
  PASSWORD,
  REMOVE_MEMBER,
  REVOKE_KEY,
  signIn,
  UPDATE_MEMBER,
  VIEWER,
} from '@/testing/people';
import { startStack } from '@/testing/stack';

const stack = await startStack({ worker: false });
const org = await stack.newOrganization();
const visitor = apiClient(stack.url);

const SWITCH = 'mutation ($id: ID!) { switchOrganization(id: $id) { accessToken } }';
const accept = (token) => visitor.refusal(ACCEPT_INVITATION, { token, password: PASSWORD });

describe('an invitation', () => {
  test('gives its tags, and works once', async () => {
    const email = newAddress();
    const token = await invite(org, {
      email: ` ${email.toUpperCase()}`,
      tags: ['process:read', 'process:write', 'device:read'],
    });
    expect((await Promise.all([accept(token), accept(token)])).filter((code) => !code)).toHaveLength(1);
    const { viewer } = await (await signIn(stack.url, { email })).graphql(VIEWER);
    expect(viewer.permissions).toEqual([
      'member',
      'process:read',
      'process:write',
      'device:read',
      'process:run',
    ]);
    expect(await org.refusal(INVITE, { input: { email } })).toBe('CONFLICT');
    expect(await org.refusal(INVITE, { input: { email: newAddress(), tags: ['process:own'] } })).toBe(
      'BAD_INPUT',
    );
  });

  test('is void once replaced, revoked or expired, or when its maker is no longer an admin', async () => {
    const email = newAddress();
    const replaced = await invite(org, { email });
    const { url, invitation } = (await org.graphql(INVITE, { input: { email } })).inviteMember;
    expect(await accept(replaced)).toBe('NOT_FOUND');
    await org.graphql('mutation ($id: ID!) { revokeInvitation(id: $id) { id } }', invitation);

    const [admin, key] = [await org.newMember({ admin: true }), await newKey(org, { isSystemKey: true })];
    const orphans = [
      await invite(admin, { email: newAddress() }),
      await invite(key, { email: newAddress() }),
    ];
    await org.graphql(UPDATE_MEMBER, { id: admin.id, input: { admin: false } });
    await org.graphql(REVOKE_KEY, { id: key.id });
    for (const token of [url.split('=')[1], ...orphans]) expect(await accept(token)).toBe('NOT_FOUND');

    const expired = await invite(org, { email });
    await system(stack.platform.db, (queries) => queries.update(invitations).set({ expiresAt: new Date() }));
    expect(await accept(expired)).toBe('NOT_FOUND');
  });

  test("gives the inviting admin no way into someone's account", async () => {
    const [member, other] = [await org.newMember(), await stack.newOrganization()];
    const token = await invite(other, { email: member.email });
    const inviter = await signIn(stack.url, { email: other.email });
    for (const client of [visitor, inviter, other])
      expect(await client.refusal(ACCEPT_INVITATION, { token, password: 'chosen by the admin' })).toBe(
        'CONFLICT',
      );
    expect((await other.graphql('{ members { totalCount } }')).members.totalCount).toBe(1);

    await member.graphql(ACCEPT_INVITATION, { token });
    await other.graphql(REMOVE_MEMBER, { id: member.id });
    expect((await member.graphql(VIEWER)).viewer.organization.id).toBe(org.organizationId);
    await signIn(stack.url, { email: member.email });
  });
});

describe('organizations', () => {
  test('an admin makes another and switches to it, with a new token', async () => {
    const CREATE = 'mutation { createOrganization(name: "South") { id } }';
    expect(await (await org.newMember({ tags: ['process:write'] })).refusal(CREATE)).toBe('FORBIDDEN');
    const admin = await org.newMember({ admin: true });
    const { id } = (await admin.graphql(CREATE)).createOrganization;
    const moved = apiClient(stack.url, (await admin.graphql(SWITCH, { id })).switchOrganization.accessToken);

    expect(await moved.graphql('{ processes { totalCount } viewer { organizations { name } } }')).toEqual({
      processes: { totalCount: 0 },
      viewer: { organizations: [{ name: 'South' }, { name: 'Test' }] },
    });
    await expect(admin.graphql(VIEWER)).rejects.toThrow('before a switch');
    const whereTo = async (choice) =>
      (await (await signIn(stack.url, { email: admin.email, ...choice })).graphql(VIEWER)).viewer.organization
        .id;
    expect([await whereTo({}), await whereTo({ organizationId: org.organizationId })]).toEqual([
      id,
      org.organizationId,
    ]);
  });

  test('a change keeps what it leaves out', async () => {
    const UPDATE =
      'mutation ($input: UpdateOrganizationInput!) { updateOrganization(input: $input) { name description projectStatus logoUrl } }';
    const own = await stack.newOrganization();
    await own.graphql(UPDATE, {
      input: { description: 'Docks', projectStatus: 'ON_HOLD', logoUrl: 'https://example.com/a.png' },
    });
    expect((await own.graphql(UPDATE, { input: { logoUrl: null } })).updateOrganization).toEqual({
      name: 'Test',
      description: 'Docks',
      projectStatus: 'ON_HOLD',
      logoUrl: null,
    });
    for (const input of [{ logoUrl: 'javascript:alert(1)' }, { name: null }, { description: 'a\0' }])
      expect(await own.refusal(UPDATE, { input })).toBe('BAD_INPUT');
  });

  test('the last admin stays, even when two remove each other at once', async () => {
    const own = await stack.newOrganization();
    const first = await signIn(stack.url, { email: own.email });
    await expect(first.graphql('mutation { leaveOrganization { id } }')).rejects.toThrow('last admin');
    await expect(own.graphql(UPDATE_MEMBER, { id: first.id, input: { admin: false } })).rejects.toThrow(
      'last admin',
    );

    const second = await own.newMember({ admin: true });
    const codes = await Promise.all([first, second].map(({ id }) => own.refusal(REMOVE_MEMBER, { id })));
    expect(codes.sort()).toEqual(['CONFLICT', undefined]);
  });

  test('someone who was removed can be invited again', async () => {
    const member = await org.newMember();
    await org.graphql(REMOVE_MEMBER, { id: member.id });
    expect(await member.refusal(VIEWER)).toBe('UNAUTHENTICATED');
    await expect(signIn(stack.url, { email: member.email })).rejects.toThrow('is wrong');
    expect((await org.newMember({}, member.email)).id).not.toBe(member.id);
  });
});

test('an open subscription ends when its member, tag, session or key goes, and others go on', async () => {
  // With no worker the run stays queued, so there is no event to notice it by.
  const id = await org.start(await org.push(single('code', {})));
  const newReader = () => org.newMember({ tags: ['process:read'] });
  const [removed, untagged, signedOut, key] = [
    await newReader(),
    await newReader(),
    await newReader(),
    await newKey(org),
  ];
  const streams = [org, removed, untagged, signedOut, key].map((client) =>
    client.subscribe('subscription ($id: ID!) { runChanged(id: $id) { status } }', { id }),
  );
  for (const stream of streams) expect((await stream.next()).value.data.runChanged.status).toBe('QUEUED');

  await org.graphql(REMOVE_MEMBER, { id: removed.id });
  await org.graphql(UPDATE_MEMBER, { id: untagged.id, input: { tags: [] } });
  await signedOut.graphql('mutation { signOut { id } }');
  await org.graphql(REVOKE_KEY, { id: key.id });
  const [kept, ...cut] = streams;
  const endings = await Promise.all(
    cut.map(async (stream) => (await Array.fromAsync(stream)).at(-1).errors[0].extensions.code),
  );
  expect(endings).toEqual(['UNAUTHENTICATED', 'FORBIDDEN', 'UNAUTHENTICATED', 'UNAUTHENTICATED']);

  await org.graphql('mutation ($id: ID!) { cancelRun(id: $id) { id } }', { id });
  expect((await kept.next()).value.data.runChanged).toBeDefined();
});
