import { expect, test } from 'vitest';
import {
  ALL_RUNS,
  CREATE_DASHBOARD,
  createDashboard,
  SAVE_QUERY,
  saveQuery,
  tileOf,
} from '@/testing/dashboards';
import { startStack } from '@/testing/stack';

const stack = await startStack({ worker: false });
const org = await stack.newOrganization();

const UPDATE =
  'mutation ($id: ID!, $input: UpdateDashboardInput!) { updateDashboard(id: $id, input: $input) { name range revision tiles { title } } }';
const DELETE_QUERY = 'mutation ($id: ID!) { deleteSavedQuery(id: $id) { id } }';
const messageOf = async (client, ...request) => (await client.send(...request)).errors?.[0].message;

test('tiles that overlap or hang in the air are stacked, and kept in reading order', async () => {
  const queryId = await saveQuery(org, ALL_RUNS);
  const given = [
    tileOf(queryId, { title: 'C', y: 90 }),
    tileOf(queryId, { title: 'A' }),
    tileOf(queryId, { title: 'B', x: 1 }),
  ];
  expect((await createDashboard(org, 'Stacked', given)).tiles).toEqual([
    { title: 'A', y: 0 },
    { title: 'B', y: 2 },
    { title: 'C', y: 4 },
  ]);
});

test('a change keeps what it leaves out, and does not overwrite one that it has not seen', async () => {
  const { id, revision } = await createDashboard(org, 'Shared', [tileOf(await saveQuery(org, ALL_RUNS))]);
  expect((await org.graphql(UPDATE, { id, input: { revision, range: 'TODAY' } })).updateDashboard).toEqual({
    name: 'Shared',
    range: 'TODAY',
    revision: 2,
    tiles: [{ title: 'Figure' }],
  });
  expect(await org.refusal(UPDATE, { id, input: { revision, tiles: [] } })).toBe('CONFLICT');
});

test('a query is not deleted while a dashboard shows it', async () => {
  const id = await saveQuery(org, ALL_RUNS, 'Runs');
  const dashboard = await createDashboard(org, 'Dock', [tileOf(id.toUpperCase())]);
  expect(await messageOf(org, DELETE_QUERY, { id })).toBe(
    'The query "Runs" cannot be deleted while it is shown on "Dock".',
  );
  await org.graphql('mutation ($id: ID!) { deleteDashboard(id: $id) { id } }', { id: dashboard.id });
  expect(await org.refusal(DELETE_QUERY, { id })).toBeUndefined();
});

test('bad dashboards and queries are refused with their cause', async () => {
  const own = await saveQuery(org, ALL_RUNS, 'Taken');
  const foreign = await saveQuery(await stack.newOrganization(), ALL_RUNS);
  const ofDashboard = (more) => messageOf(org, CREATE_DASHBOARD, { input: { name: 'Bad', ...more } });
  const ofQuery = (definition, name = 'Bad') => messageOf(org, SAVE_QUERY, { name, definition });
  expect([
    await ofDashboard({ tiles: [tileOf(foreign)] }),
    await ofDashboard({ tiles: [tileOf(own, { x: 10 })] }),
    await ofDashboard({ tiles: Array(41).fill(tileOf(own)) }),
    await ofDashboard({ refreshSeconds: 1 }),
    await ofQuery(ALL_RUNS, 'Taken'),
    await ofQuery({ source: 'logs' }),
    await ofQuery({ ...ALL_RUNS, process: 'A' }),
    await ofQuery({ source: 'runs', measure: 'failed', splitBy: 'status' }),
    await ofQuery({ source: 'items', measure: 'present', overTime: true }),
  ]).toEqual([
    'The query of the tile "Figure" does not exist.',
    "The tiles[0] must end within the grid's 12 columns.",
    'The tiles must have at most 40 items.',
    'The refresh seconds cannot be 1; use one of 0, 5, 30, 60, 300, 900.',
    'Another query is already called "Taken".',
    'The source must be one of runs, deviceEvents, items, sql.',
    'The input has no setting called "process".',
    'The split by can be the status only when all runs are counted.',
    'The measure must be arrivals or departures to be shown over time.',
  ]);
});

test.each([
  [ALL_RUNS, 'analytics'],
  [{ source: 'deviceEvents', measure: 'events' }, 'device'],
  [{ source: 'items', measure: 'present' }, 'device'],
  [{ source: 'sql', connection: 'ERP', query: 'SELECT salary FROM staff' }, 'database'],
])('%j is not run, read, made, changed or deleted without the %s tag', async (definition, system) => {
  const id = await saveQuery(org, definition);
  const others = ['analytics', 'process', 'device', 'database'].filter((other) => other !== system);
  const member = await org.newMember({
    tags: ['dashboard:write', ...others.map((other) => `${other}:read`)],
  });
  const harmless = await saveQuery(
    member,
    system === 'device' ? ALL_RUNS : { source: 'items', measure: 'present' },
  );
  const range = '{ from: "2026-01-01T00:00:00Z", to: "2026-01-02T00:00:00Z" }';
  const calls = [
    [`query ($id: ID!) { savedQueryResult(id: $id, range: ${range}) { rows } }`, { id }],
    [
      `query ($definition: JSON!) { previewQuery(definition: $definition, range: ${range}) { rows } }`,
      { definition },
    ],
    [SAVE_QUERY, { name: 'Mine', definition }],
    ['mutation ($id: ID!) { updateSavedQuery(id: $id, name: "Mine") { id } }', { id }],
    [
      'mutation ($id: ID!, $definition: JSON) { updateSavedQuery(id: $id, definition: $definition) { id } }',
      { id: harmless, definition },
    ],
    [DELETE_QUERY, { id }],
  ];
  for (const call of calls)
    expect(await messageOf(member, ...call), call[0]).toBe(
      `This query's data needs the "${system}:read" tag.`,
    );
  const listed = async (client) =>
    (await client.graphql('{ savedQueries { nodes { id definition } } }')).savedQueries.nodes;
  expect(await listed(member)).toContainEqual({ id, definition: null });
  expect(await listed(org)).toContainEqual({ id, definition });
});
