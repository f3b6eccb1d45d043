import { eq } from 'drizzle-orm';
import { expect, test } from 'vitest';
import { auditEvents } from '@/db/schema/audit';
import { organizations } from '@/db/schema/identity';
import { system } from '@/db/system';
import { single } from '@/testing/graph';
import { newKey, PASSWORD, REMOVE_MEMBER, REVOKE_KEY, signIn, UPDATE_MEMBER } from '@/testing/people';
import { startStack } from '@/testing/stack';
import { recordAudit } from './record';

const stack = await startStack({ worker: false });
const { db } = stack.platform;

const EVENTS =
  'query ($filter: AuditFilter) { auditEvents(filter: $filter) { nodes { at action actor subject address details } } }';
const eventsOf = async (org, filter) =>
  (await org.graphql(EVENTS, { filter })).auditEvents.nodes.toReversed();
const download = (org, query = '') =>
  fetch(`${stack.url}/api/v1/audit.csv${query}`, { headers: org.credentials });

test('it says who did what and from where, and can be filtered', async () => {
  const org = await stack.newOrganization();
  const member = await org.newMember({ tags: ['process:write'] });
  const { email } = member;
  // No proxy is trusted, so this must not be believed.
  member.credentials['x-forwarded-for'] = '203.0.113.9';
  await expect(signIn(stack.url, { email, password: 'a mistyped password' })).rejects.toThrow();
  await member.graphql(`mutation { changePassword(password: "${PASSWORD}", newPassword: "a new password") }`);
  const file = single('log');
  await member.push(file);
  const { id } = await member.push({ ...file, description: 'Changed' });
  await member.graphql(
    'mutation ($id: ID!) { rollBackProcess(id: $id, version: 1) { id } pauseProcess(id: $id) { id } }',
    { id },
  );
  const key = await newKey(member);
  await org.graphql(REVOKE_KEY, { id: key.id });
  await org.graphql(UPDATE_MEMBER, { id: member.id, input: { tags: [] } });
  await org.graphql(REMOVE_MEMBER, { id: member.id });

  const events = await eventsOf(org);
  const byKey = (action) => [action, 'API key "System key"', '127.0.0.1'];
  const byMember = (action) => [action, email, '127.0.0.1'];
  expect(events.map(({ action, actor, address }) => [action, actor, address])).toEqual([
    ['organization.created', 'The operator', null],
    ['api_key.created', 'The operator', null],
    byKey('invitation.created'),
    ...['member.joined', 'sign_in.succeeded', 'sign_in.failed', 'password.changed'].map(byMember),
    ...['created', 'published', 'published', 'rolled_back', 'paused'].map((change) =>
      byMember(`process.${change}`),
    ),
    byMember('api_key.created'),
    ...['api_key.revoked', 'member.access_changed', 'member.removed'].map(byKey),
  ]);
  expect(events.at(-2).details).toEqual({
    admin: false,
    tags: [],
    before: { admin: false, tags: ['process:write'] },
  });
  for (const secret of [PASSWORD, 'a mistyped password', 'a new password', key.key])
    expect(JSON.stringify(events)).not.toContain(secret);

  for (const [filter, count] of [
    [{ action: 'sign_in' }, 2],
    [{ action: 'sign_in.failed' }, 1],
    [{ action: 'sign' }, 0],
    [{ search: 'THE OPERATOR' }, 2],
    [{ search: '%' }, 0],
    [{ since: events[0].at, until: '2100-01-01T00:00:00Z' }, events.length],
    [{ until: events[0].at }, 0],
  ])
    expect(await eventsOf(org, filter), JSON.stringify(filter)).toHaveLength(count);
});

test('not even the system handle can change or remove an event, but it goes with its organization', async () => {
  const { organizationId } = await stack.newOrganization();
  const isOwn = eq(auditEvents.organizationId, organizationId);
  await expect(
    system(db, (queries) => queries.update(auditEvents).set({ actor: 'x' }).where(isOwn)),
  ).rejects.toThrow('cannot be changed');
  for (const handle of [(work) => system(db, work), (work) => db.tenant(organizationId, work)])
    await expect(handle((queries) => queries.delete(auditEvents).where(isOwn))).rejects.toThrow(
      'go only with their organization',
    );
  await system(db, (queries) => queries.delete(organizations).where(eq(organizations.id, organizationId)));
  expect(await system(db, (queries) => queries.$count(auditEvents, isOwn))).toBe(0);
});

test('the export holds every matching row, and no cell is a formula', async () => {
  const org = await stack.newOrganization();
  const subjects = { '=1+1': `"'=1+1"`, ' @a': `"' @a"`, '-2;+3': `"'-2;'+3"`, 'Ünï, "q"': '"Ünï, ""q"""' };
  await db.tenant(org.organizationId, async (tx) => {
    for (const subject of Object.keys(subjects))
      await recordAudit(tx, org.actor, { action: 'test.cell', subject });
    const row = () => ({
      id: crypto.randomUUID(),
      organizationId: org.organizationId,
      action: 'test.row',
      actor: 'a',
    });
    await tx.insert(auditEvents).values(Array.from({ length: 2_100 }, row));
  });

  const text = Buffer.from(await (await download(org, '?action=test')).arrayBuffer()).toString();
  expect(text).toMatch(/^\uFEFF"at","action","actor","subject",/);
  expect(text.trimEnd().split('\r\n')).toHaveLength(1 + 4 + 2_100);
  for (const cell of Object.values(subjects)) expect(text).toContain(`,${cell},`);

  const refused = await download(org, '?since=yesterday');
  expect([refused.status, (await refused.json()).detail]).toEqual([
    400,
    expect.stringContaining('must be a time such as'),
  ]);
});
