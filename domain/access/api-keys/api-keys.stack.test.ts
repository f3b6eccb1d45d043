import { expect, onTestFinished, test } from 'vitest';
import { startWeb } from '@/server/server';
import { apiClient } from '@/testing/api-client';
import { single } from '@/testing/graph';
import { CREATE_KEY, newKey, REMOVE_MEMBER, REVOKE_KEY, UPDATE_MEMBER, VIEWER } from '@/testing/people';
import { startStack } from '@/testing/stack';

const stack = await startStack({ worker: false });
const org = await stack.newOrganization();
const process = await org.push(single('log'));

const permissionsOf = async (client) => (await client.graphql(VIEWER)).viewer.permissions;
const refusalToMake = (maker, input) => maker.refusal(CREATE_KEY, { input: { name: 'Test', ...input } });

test("a key has its maker's rights at most, now and later", async () => {
  const maker = await org.newMember({ tags: ['process:write'] });
  const setTags = (tags) => org.graphql(UPDATE_MEMBER, { id: maker.id, input: { tags } });
  for (const input of [{ isSystemKey: true }, { tags: ['device:read'] }])
    expect(await refusalToMake(maker, input)).toBe('FORBIDDEN');
  const key = await newKey(maker);
  expect((await key.post(process)).status).toBe(202);

  await setTags(['process:read', 'device:write']);
  expect(await permissionsOf(key)).toEqual(['member', 'process:read']);
  expect((await key.post(process)).status).toBe(403);

  await org.graphql(REMOVE_MEMBER, { id: maker.id });
  await org.newMember({ admin: true }, maker.email);
  expect((await key.post(process)).status).toBe(401);
});

test("a system key, and the keys that it made, lose an admin's rights with their maker", async () => {
  const maker = await org.newMember({ admin: true, tags: ['device:read'] });
  const key = await newKey(maker, { isSystemKey: true });
  const child = await newKey(key, { isSystemKey: true });
  expect(await permissionsOf(child)).toContain('admin');
  await org.graphql(UPDATE_MEMBER, { id: maker.id, input: { admin: false } });
  for (const each of [key, child]) expect(await permissionsOf(each)).toEqual(['member', 'device:read']);
});

test('a key for some processes starts and reads them, and does nothing else', async () => {
  const allowedProcessIds = [process.id];
  expect(await permissionsOf(await newKey(org, { allowedProcessIds }))).toEqual([
    'member',
    'process:read',
    'process:run',
  ]);
  for (const input of [{ isSystemKey: true }, { tags: ['device:write'] }])
    expect(await refusalToMake(org, { allowedProcessIds, ...input })).toBe('BAD_INPUT');
});

test('a key cannot make one that outlasts or outruns it', async () => {
  expect(await refusalToMake(await newKey(org), {})).toBe('FORBIDDEN');
  const bounds = { rateLimitPerMinute: 100, expiresAt: '2100-01-01T00:00:00Z' };
  const parent = await newKey(org, { isSystemKey: true, ...bounds });
  for (const looser of [
    { rateLimitPerMinute: null },
    { rateLimitPerMinute: 101 },
    { expiresAt: null },
    { expiresAt: '2100-01-02T00:00:00Z' },
  ])
    expect(await refusalToMake(parent, { ...bounds, ...looser })).toBe('FORBIDDEN');

  const grandchild = await newKey(await newKey(parent, { isSystemKey: true, ...bounds }), bounds);
  await org.graphql(REVOKE_KEY, { id: parent.id });
  expect(await grandchild.refusal(VIEWER)).toBe('UNAUTHENTICATED');
});

test('members see and revoke their own keys only', async () => {
  const member = await org.newMember({ tags: ['process:read'] });
  const [own, other] = [await newKey(member, { description: 'For reports' }), await newKey(org)];
  expect(
    (await member.graphql('{ apiKeys { totalCount nodes { id description madeBy } } }')).apiKeys,
  ).toEqual({
    totalCount: 1,
    nodes: [{ id: own.id, description: 'For reports', madeBy: member.email }],
  });
  expect(await member.refusal(REVOKE_KEY, { id: other.id })).toBe('NOT_FOUND');
  expect((await member.graphql(REVOKE_KEY, { id: own.id })).revokeApiKey.isActive).toBe(false);
});

test('the limit and the count of calls hold across web servers', async () => {
  const second = await startWeb(stack.platform, {
    host: '127.0.0.1',
    port: 0,
    secret: stack.env.MILLRACE_SECRET,
    publicUrl: undefined,
  });
  onTestFinished(() => second.stop());
  const key = await newKey(org, { rateLimitPerMinute: 4 });
  const clients = [key, apiClient(`http://127.0.0.1:${second.port}`, key.key)];
  const responses = await Promise.all(
    [...clients, ...clients, ...clients].map((client) => client.post(process)),
  );
  expect(responses.map(({ status }) => status).sort()).toEqual([202, 202, 202, 202, 429, 429]);

  await expect
    .poll(
      async () =>
        (await org.graphql('{ apiKeys(first: 1) { nodes { usageCount lastUsedAt } } }')).apiKeys.nodes,
    )
    .toEqual([{ usageCount: 4, lastUsedAt: expect.any(String) }]);
});
