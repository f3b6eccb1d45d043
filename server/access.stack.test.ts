import { globSync } from 'node:fs';
import { sql } from 'drizzle-orm';
import { buildSchema } from 'graphql';
import { describe, expect, test } from 'vitest';
import { system } from '@/db/system';
import { schema } from '@/graphql/schema';
import { hasTag, SYSTEMS, TAGS } from '@/model/permissions';
import { callsOf, callsOfRoute, templateOf } from '@/testing/access/calls';
import {
  BOOKKEEPING,
  furnish,
  MARKER,
  OPEN_TO_READERS,
  PUBLIC_OPERATIONS,
  PUBLIC_ROUTES,
  SELF_ENDING,
} from '@/testing/access/table';
import { apiClient } from '@/testing/api-client';
import { single } from '@/testing/graph';
import { newKey, signIn, UPDATE_MEMBER } from '@/testing/people';
import { startStack } from '@/testing/stack';
import { createRoutes } from './routes/routes';

const stack = await startStack({ worker: false });
const stranger = await stack.newOrganization();
const owner = await stack.newOrganization({ name: 'Owner depot', email: `admin.${MARKER}@example.com` });
const stopWorker = stack.startWorker();
const values = await furnish(owner);
const admin = await signIn(stack.url, { email: owner.email });
// From here on, nothing but a call can change a row.
await stopWorker();

const roots = {
  query: schema.getQueryType(),
  subscription: schema.getSubscriptionType(),
  mutation: schema.getMutationType(),
};
const operations = Object.entries(roots).flatMap(([kind, root]) =>
  Object.values(root.getFields()).flatMap((field) => callsOf(kind, field, values)),
);
const routes = createRoutes(undefined).filter(({ access }) => access !== 'by operation');
const calls = [...routes.flatMap((route) => callsOfRoute(route, values)), ...operations];
const callsForPeople = calls.filter(({ name }) => !SELF_ENDING.includes(name));

const ownIds = Object.values(values).filter(
  (value) => /^[\da-f-]{36}$/.test(value) && value !== owner.organizationId,
);
const SECRET_TO_MEMBERS = [MARKER, ...ownIds];
const SECRET_TO_OUTSIDERS = [...SECRET_TO_MEMBERS, 'Owner depot', owner.organizationId];

const query = (text) => system(stack.platform.db, (queries) => queries.execute(sql.raw(text)));
const tables = await query(`
  select table_name as name, min(column_name) as link from information_schema.columns
  where table_schema = 'public' and column_name in ('organization_id', 'user_id') group by 1`);

/** A hash of the owner's rows in each table, and of its members' accounts. */
async function fingerprint() {
  const [organization, members] = [
    `('${owner.organizationId}')`,
    `(select user_id from memberships where organization_id = '${owner.organizationId}')`,
  ];
  const parts = [
    ...tables.map(({ name, link }) => [name, `${link} in ${link === 'user_id' ? members : organization}`]),
    ['organizations', `id in ${organization}`],
    ['users', `id in ${members}`],
  ].map(
    ([name, isOwn]) => `select '${name}' as name, md5(string_agg(content, '' order by content)) as hash
      from (select (to_jsonb(it) - '{${BOOKKEEPING}}'::text[])::text as content from "${name}" it
        where ${isOwn} ${name === 'audit_events' ? `and action <> 'sign_in.failed'` : ''}) own`,
  );
  return Object.fromEntries((await query(parts.join(' union all '))).map(({ name, hash }) => [name, hash]));
}

const codeOf = (reply) => /"code":"([A-Z_]+)"/.exec(reply)?.[1];
const isRejectedUnread = (reply) =>
  /^(GRAPHQL_|BAD_USER_INPUT|INTERNAL|TOO_|QUERY_TOO_)/.test(codeOf(reply) ?? '');

/** Makes each call, and says what it read or changed. A reply may repeat what was sent. */
async function walk(client, chosen, secrets) {
  const faults = [];
  let before = await fingerprint();
  for (const { name, access, sent, make } of chosen) {
    const reply = await make(client);
    const isLockedOut =
      client.key && !['public', 'operator'].includes(access) && codeOf(reply) === 'UNAUTHENTICATED';
    if (isRejectedUnread(reply) || isLockedOut)
      faults.push(`${name} was not carried out, so it proves nothing: ${reply}`);
    const read = secrets.filter((secret) => reply.includes(secret) && !sent.includes(secret));
    if (read.length) faults.push(`${name} read ${read}: ${reply.slice(0, 300)}`);
    const after = await fingerprint();
    const changed = Object.keys(after).filter((table) => after[table] !== before[table]);
    if (changed.length) faults.push(`${name} changed ${changed}`);
    before = after;
  }
  return faults;
}

test('only what is listed in testing/access/table.ts is open to visitors', () => {
  const isPublic = ({ access }) => access === 'public';
  expect(new Set(operations.filter(isPublic).map(({ name }) => name))).toEqual(new Set(PUBLIC_OPERATIONS));
  expect(new Set(routes.filter(isPublic).map(templateOf))).toEqual(new Set(PUBLIC_ROUTES));
  // Next.js would answer them with no permission checked.
  expect(globSync('**/route.{ts,tsx}', { cwd: `${import.meta.dirname}/../app` })).toEqual([]);
});

test('an operation with an argument that the walk cannot fill fails it, and says what to add', () => {
  const { gadget } = buildSchema('type Query { gadget(gadgetId: ID): String }').getQueryType().getFields();
  expect(() => callsOf('query', gadget, values)).toThrow('Add "gadget.gadgetId" to what furnish() returns');
});

describe("with the owner's ids, nothing is read or changed by", () => {
  test('nobody', async () => {
    const nobody = apiClient(stack.url);
    expect(await walk(nobody, calls, SECRET_TO_OUTSIDERS)).toEqual([]);
    for (const { name, make } of calls.filter(({ access }) => access !== 'public'))
      expect(codeOf(await make(nobody)), name).toBe('UNAUTHENTICATED');
  });

  test('a member without tags', async () => {
    expect(await walk(await owner.newMember(), callsForPeople, SECRET_TO_MEMBERS)).toEqual([]);
  });

  test('a key for another process', async () => {
    const key = await newKey(owner, { allowedProcessIds: [(await owner.push(single('log'))).id] });
    expect(await walk(key, calls, SECRET_TO_MEMBERS)).toEqual([]);
    for (const { name, make } of calls.filter(({ access }) => access === 'person'))
      expect(codeOf(await make(owner)), `${name} with a system key`).toBe('FORBIDDEN');
  });

  test("another organization's admin", async () => {
    expect(
      await walk(await signIn(stack.url, { email: stranger.email }), callsForPeople, SECRET_TO_OUTSIDERS),
    ).toEqual([]);
  });

  test("another organization's system key", async () => {
    expect(await walk(stranger, calls, SECRET_TO_OUTSIDERS)).toEqual([]);
  });
});

test('a member who may read everything changes nothing', async () => {
  const reader = await owner.newMember({ tags: SYSTEMS.map((system) => `${system}:read`) });
  expect(
    await walk(
      reader,
      callsForPeople.filter(({ name }) => !OPEN_TO_READERS.includes(name)),
      [],
    ),
  ).toEqual([]);
});

test('every other tag together is not the one that an operation needs', async () => {
  const member = await owner.newMember();
  for (const needed of [...TAGS, 'process:run', 'admin']) {
    const tags = TAGS.filter((tag) => !hasTag([tag], needed.replace(':run', ':write')));
    await owner.graphql(UPDATE_MEMBER, { id: member.id, input: { tags } });
    for (const { name, make } of calls.filter(({ access }) => access === needed))
      expect(codeOf(await make(member)), name).toBe('FORBIDDEN');
  }
});

// Last, as it does change things.
test("the same calls do reach their things for the owner's admin, and the walk notices", async () => {
  const reads = await walk(
    admin,
    calls.filter(({ kind }) => kind !== 'mutation'),
    [MARKER],
  );
  for (const name of ['process', 'runs', 'runChanged', 'members', 'auditEvents', 'GET /api/v1/files/{files}'])
    expect(reads).toContainEqual(expect.stringContaining(`${name} read ${MARKER}`));
  expect(
    await walk(
      admin,
      calls.filter(({ name }) => name === 'pauseProcess'),
      [],
    ),
  ).toEqual([expect.stringMatching(/^pauseProcess changed .*processes/)]);

  const removes = ({ name }) => ['revoke', 'remove', 'delete'].findIndex((verb) => name.startsWith(verb));
  const withIds = callsForPeople.filter(
    ({ access, sent }) => access !== 'public' && ownIds.some((id) => sent.includes(id)),
  );
  for (const { name, make } of withIds.toSorted((a, b) => removes(a) - removes(b)))
    expect(codeOf(await make(admin)) ?? 'done', `${name} should find what furnish() made`).not.toMatch(
      /NOT_FOUND|FORBIDDEN|UNAUTHENTICATED/,
    );
});
