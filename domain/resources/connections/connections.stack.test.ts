import { like } from 'drizzle-orm';
import { afterAll, describe, expect, test, vi } from 'vitest';
import { auditEvents } from '@/db/schema/audit';
import { CONNECTION_FIELDS, connectTo } from '@/testing/connections';
import { graph, single } from '@/testing/graph';
import { sendJson, startTarget } from '@/testing/http-target';
import { startStack } from '@/testing/stack';

const stack = await startStack();
const org = await stack.newOrganization();
const TOKEN = 'a-token-that-is-right-7391';
const target = await startTarget(({ url, headers }, response) => {
  const location = new URL(url, 'http://target').searchParams.get('to');
  if (location) response.writeHead(302, { location }).end();
  else sendJson(response, {}, headers.authorization === 'Bearer wrong' ? 401 : 200);
});
const other = await startTarget();
afterAll(() => Promise.all([target, other].map((server) => server[Symbol.asyncDispose]())));

const bearer = (fields, more, api = org) =>
  connectTo(api, target, 'http.bearer', { token: TOKEN, ...fields }, more);
const update = async ({ id }, input) =>
  (
    await org.graphql(
      `mutation ($id: ID!, $input: UpdateConnectionInput!) { updateConnection(id: $id, input: $input) { ${CONNECTION_FIELDS} } }`,
      { id, input },
    )
  ).updateConnection;
const remove = ({ id }, api = org) =>
  api.graphql('mutation ($id: ID!) { deleteConnection(id: $id) { id } }', { id });
const tryOut = async ({ id }, fields, api = org) =>
  (
    await api.graphql(
      'mutation ($id: ID, $fields: JSON) { testConnection(id: $id, fields: $fields) { ok message } }',
      { id, fields },
    )
  ).testConnection;
const calling = ({ name }, url = target.url, more = {}) => single('http', { url, connection: name, ...more });
const call = (...args) => org.runOn('express', calling(...args));
const via = (url) => `${target.url}/?to=${encodeURIComponent(url)}`;

describe('saving', () => {
  test('only the last four characters come back, and none of a short secret', async () => {
    expect(await bearer({ token: ` Bearer ${TOKEN}\n` })).toMatchObject({
      secrets: [{ field: 'token', lastFour: '7391' }],
      lastTest: { ok: true, message: `GET ${target.url}/me answered 200.` },
    });
    expect(target.calls.at(-1).headers.authorization).toBe(`Bearer ${TOKEN}`);
    expect((await bearer({ token: 'short-secret' })).secrets).toEqual([{ field: 'token', lastFour: null }]);
  });

  test('a failed test saves nothing, unless that is asked for', async () => {
    await expect(bearer({ token: 'wrong' }, { name: 'Twice' })).rejects.toThrow(
      /nothing was saved.*answered 401/,
    );
    const saved = await bearer({ token: 'wrong' }, { name: 'Twice', skipTest: true });
    expect(saved.lastTest).toBeNull();
    await tryOut(saved);
    expect((await update(saved, {})).lastTest.ok).toBe(false);
    await expect(bearer({}, { name: 'Twice' })).rejects.toMatchObject({ code: 'CONFLICT', field: 'name' });
    await expect(bearer({ testUrl: via('/login') })).rejects.toThrow('answered with a redirect');
  });

  test.for([
    [{ token: 123456 }, 'fields.token', 'Token must be text.'],
    [{ token: 'a\nb' }, 'fields.token', 'Token must be one line of ASCII characters.'],
    [{ allowedHosts: [] }, 'fields.allowedHosts', 'Allowed hosts must not be empty.'],
    [
      { allowedHosts: ['a/b'] },
      'fields.allowedHosts',
      expect.stringContaining('without a path, and not "a/b"'),
    ],
    [{ testUrl: other.url }, 'fields.testUrl', expect.stringContaining(`add ${other.url} to them`)],
  ])('%j is refused beside its field', async ([fields, field, message]) => {
    await expect(bearer(fields)).rejects.toMatchObject({ code: 'BAD_INPUT', field, message });
  });

  test('an edit keeps a secret, but cannot lead it anywhere new', async () => {
    const connection = await bearer();
    await update(connection, { fields: { testUrl: `${target.url}/kept` } });
    expect(target.calls.at(-1)).toMatchObject({
      url: '/kept',
      headers: { authorization: `Bearer ${TOKEN}` },
    });

    const fields = { allowedHosts: [target.url, other.url], testUrl: other.url };
    const before = other.calls.length;
    await expect(update(connection, { fields, skipTest: true })).rejects.toThrow(
      'Token must be entered again',
    );
    await expect(tryOut(connection, fields)).rejects.toThrow('Token must be entered again');
    expect(other.calls).toHaveLength(before);
    await update(connection, { fields: { ...fields, token: 'another' } });
    await update(connection, { fields: { allowedHosts: [other.url] } });
    expect(other.calls.at(-1).headers.authorization).toBe('Bearer another');
  });

  test('every change is in the audit log', async () => {
    const connection = await bearer({}, { name: 'Audited' });
    await update(connection, { name: 'Audited too', isActive: false, fields: { token: 'new' } });
    await remove(connection);
    const events = await stack.platform.db.tenant(org.organizationId, (tx) =>
      tx.select().from(auditEvents).where(like(auditEvents.subject, 'Audited%')).orderBy(auditEvents.id),
    );
    expect(events).toMatchObject([
      { action: 'connection.created', details: { tested: true } },
      {
        action: 'connection.updated',
        details: { fields: ['token'], formerName: 'Audited', isActive: false },
      },
      { action: 'connection.deleted' },
    ]);
  });
});

describe('in use', () => {
  test('it cannot be deleted or renamed while a draft, a version or a waiting run names it', async () => {
    const connection = await bearer({}, { name: 'ERP "main"' });
    const config = { url: target.url, connection: connection.name };
    const waits = {
      ...graph({ pause: ['wait', { seconds: 3600 }], it: ['http', config] }, ['start > pause > it']),
      name: 'Waits',
    };
    const runId = await org.start(await org.push(waits));
    await org.push({ ...single('log', { message: connection.name }), name: 'Waits' });
    await org.push({ ...calling(connection), name: 'Published' });
    await org.graphql('mutation ($file: JSON!) { createProcess(file: $file) { id } }', {
      file: { ...calling(connection, ''), name: 'Draft' },
    });

    await expect(remove(connection)).rejects.toThrow(
      'deleted while it is used by "Draft", "Published", "Waits".',
    );
    await expect(update(connection, { name: 'Other' })).rejects.toThrow('cannot be renamed');
    await org.graphql('mutation ($id: ID!) { cancelRun(id: $id) { id } }', { id: runId });
    await org.finished(runId);
    expect((await update(connection, {})).usedBy).toEqual([{ name: 'Draft' }, { name: 'Published' }]);
  });

  test('a list costs the same number of reads however long it is', async () => {
    const own = await stack.newOrganization();
    const reads = vi.spyOn(stack.platform.db, 'tenant');
    const readsOfList = async () => {
      reads.mockClear();
      await own.graphql(`{ connections { nodes { ${CONNECTION_FIELDS} } } }`);
      return reads.mock.calls.filter(([id]) => id === own.organizationId).length;
    };
    for (let count = 0; count < 8; count += 1) await bearer({}, {}, own);
    // One more may be the key's own count of its uses.
    expect(await readsOfList()).toBeLessThanOrEqual(3);
    reads.mockRestore();
  });

  test.for([
    ['http.bearer', { token: TOKEN }, { headers: { authorization: `Bearer ${TOKEN}` } }],
    ['http.header', { header: 'X-Key', value: TOKEN }, { headers: { 'x-key': TOKEN } }],
    ['http.query', { parameter: 'key', value: 'a&b c' }, { url: '/?q=1%202&key=a%26b%20c' }],
    [
      'http.basic',
      { username: 'me', password: 'pä:ss' },
      { headers: { authorization: 'Basic bWU6cMOkOnNz' } },
    ],
  ])('%s is sent, also after a redirect on its origin, and not to another', async ([type, fields, sent]) => {
    const connection = await connectTo(org, target, type, { ...fields, allowedHosts: [target.url] });
    expect((await call(connection, via('/?q=1%202&key=old'))).status).toBe('SUCCEEDED');
    expect(target.calls.at(-1)).toMatchObject(sent);
    await call(connection, via(other.url));
    expect(other.calls.at(-1).url).toBe('/');
    expect(Object.keys(other.calls.at(-1).headers)).not.toContainEqual(
      expect.stringMatching(/authorization|x-key/),
    );
  });

  test('a redirect that repeats the secret does not carry it off', async () => {
    const connection = await connectTo(org, target, 'http.query', { parameter: 'key', value: TOKEN });
    await call(connection, via(`${other.url}/?a=1&key=${TOKEN}`));
    expect(other.calls.at(-1).url).toBe('/?a=1');
    expect((await call(connection, via(`${other.url}/?from=${TOKEN}`))).error.message).toMatch(
      'was not followed',
    );
  });

  test('a step says why it cannot use a connection', async () => {
    const connection = await bearer();
    const reason = async (...args) => (await call(...args)).error.message;
    expect(await reason(connection, other.url)).toMatch(`to ${target.url} only, and not to ${other.url}.`);
    expect(await reason(connection, target.url, { headers: { Host: 'other.test' } })).toMatch('its own Host');
    expect(await reason({ name: 'Unknown' })).toMatch('"Unknown" does not exist');
    await update(connection, { isActive: false });
    expect(await reason(connection)).toMatch('is switched off');
  });

  test('another organization reaches it neither by id nor by name', async () => {
    const [connection, stranger] = [await bearer(), await stack.newOrganization()];
    await expect(remove(connection, stranger)).rejects.toMatchObject({ code: 'NOT_FOUND' });
    await expect(tryOut(connection, {}, stranger)).rejects.toMatchObject({ code: 'NOT_FOUND' });
    expect((await stranger.runOn('express', calling(connection))).error.message).toMatch('does not exist');
  });
});
