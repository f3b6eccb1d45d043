import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import AxeBuilder from '@axe-core/playwright';
import postgres from 'postgres';
import { DataFolder } from '../runtime/supervisor/data-folder';
import { startPostgres } from '../runtime/supervisor/postgres';
import { Supervisor } from '../runtime/supervisor/supervisor';
import { apiClient } from '../testing/api-client';
import { ALL_RUNS, createDashboard, saveQuery, tileOf } from '../testing/dashboards';
import { graph, single } from '../testing/graph';
import { ACCEPT_INVITATION, invite, newAddress, PASSWORD } from '../testing/people';
import { newPostgresDatabase } from '../testing/sql/postgres';
import { expect, signIn, test } from './fixtures';

// Its days begin at a quarter past six in the evening of UTC's.
const ZONE = 'Asia/Kathmandu';
test.use({ timezoneId: ZONE, locale: 'en-US' });

const tile = (page, name) => page.getByRole('region', { name, exact: true });
const figure = (page, name) => tile(page, name).getByRole('paragraph');

async function audit(page) {
  const { violations } = await new AxeBuilder({ page }).setLegacyMode().analyze();
  expect(violations.filter(({ impact }) => ['serious', 'critical'].includes(impact))).toEqual([]);
}

test('a dashboard is built from a SQL query and a run statistic, and its figures equal direct counts', async ({
  page,
  api,
}) => {
  test.slow();
  // The installation's own PostgreSQL is closed to its connections.
  const folder = await DataFolder.claim(mkdtempSync(join(tmpdir(), 'millrace-depot-')));
  await using _folder = { [Symbol.dispose]: () => rmSync(folder.path, { recursive: true }) };
  await using supervisor = new Supervisor(folder, new AbortController().signal);
  const fields = await newPostgresDatabase((await startPostgres(supervisor, folder)).url);
  const { host, port, database, username, password } = fields;
  const erp = postgres({ host, port, database, username, password, max: 1 });
  await using _erp = { [Symbol.asyncDispose]: () => erp.end() };
  await api.graphql('mutation ($input: CreateConnectionInput!) { createConnection(input: $input) { id } }', {
    input: { name: 'ERP', type: 'postgres', fields },
  });
  // Ever closer together, so that a day which began at another hour would hold another number.
  await erp`create table orders as
    select timestamptz '2025-03-01 00:00Z' + sqrt(n) * interval '5 hours' as placed from generate_series(1, 900) as n`;
  const days = await erp`
    select to_char(placed at time zone ${ZONE}, 'Mon FMDD, YYYY') as day, count(*)::int from orders
    where (placed at time zone ${ZONE})::date between '2025-03-03' and '2025-03-05' group by 1 order by 1`;
  const process = await api.push(
    graph({ check: ['if', { when: 'late == true' }], stop: ['fail', { message: 'Late.' }] }, [
      'start > check:true > stop',
    ]),
  );
  for (const late of [true, false, false, true, false])
    await api.finished(await api.start(process, { late }));

  const dialog = page.getByRole('dialog');
  async function describe(title, kind, choices, query?) {
    await dialog.getByLabel('Title').fill(title);
    await dialog.getByLabel('Show as').selectOption(kind);
    for (const [label, choice] of Object.entries(choices))
      await dialog.getByLabel(label, { exact: true }).selectOption({ label: choice });
    if (query) await dialog.getByRole('textbox', { name: 'Query', exact: true }).fill(query);
  }
  async function add(...description) {
    await page.getByRole('button', { name: 'Add tile' }).click();
    await describe(...description);
    await dialog.getByRole('button', { name: 'Add', exact: true }).click();
    await expect(dialog).toBeHidden();
  }
  const inRange = 'FROM orders WHERE placed >= :from AND placed < :to';

  await page.getByRole('link', { name: 'Dashboards' }).click();
  await page.getByRole('button', { name: 'New dashboard' }).click();
  await dialog.getByLabel('Name').fill('Dock');
  await dialog.getByRole('button', { name: 'Create' }).click();
  await page.getByRole('button', { name: 'Add a tile' }).click();
  await describe('Orders ever', 'Number', { Source: 'SQL' }, 'SELECT count(*) FROM orders');
  await dialog.getByRole('button', { name: 'Run' }).click();
  await expect(tile(page, 'Preview')).toHaveText('900');
  await audit(page);
  await dialog.getByRole('button', { name: 'Add', exact: true }).click();
  await add('Failed', 'Number', { Figure: 'Failed runs' });
  await add('Runs', 'Line', {});
  await add(
    'Orders a day',
    'Bar',
    { Source: 'SQL' },
    `SELECT (placed AT TIME ZONE :timeZone)::date, count(*) AS orders ${inRange} GROUP BY 1 ORDER BY 1`,
  );
  await add('Broken', 'Table', { Source: 'SQL' }, 'SELECT * FROM nowhere');
  await audit(page);
  await page.getByRole('button', { name: 'Save' }).click();
  await expect(page.getByRole('link', { name: 'Wall view' })).toBeVisible();
  await page.reload();

  await expect(figure(page, 'Failed')).toHaveText(String(await api.countRuns({ status: 'FAILED' })));
  await expect(figure(page, 'Orders ever')).toHaveText(
    String((await erp`select count(*) from orders`)[0].count),
  );
  await expect(tile(page, 'Broken').getByRole('alert')).toContainText('nowhere');
  const { runs } = await api.graphql('{ runs { nodes { createdAt } } }');
  const dayOf = ({ createdAt }) =>
    new Date(createdAt).toLocaleDateString('en-US', { dateStyle: 'medium', timeZone: ZONE });
  for (const [day, own] of Map.groupBy(runs.nodes, dayOf))
    await expect(
      tile(page, 'Runs').getByRole('img', { name: `${day}: Runs ${own.length}`, exact: true }),
    ).toBeVisible();

  await page.getByLabel('Time', { exact: true }).selectOption('Choose days…');
  await dialog.getByLabel('First day').fill('2025-03-03');
  await dialog.getByLabel('Last day').fill('2025-03-05');
  await dialog.getByRole('button', { name: 'Show' }).click();
  await expect(figure(page, 'Failed')).toHaveText('0');
  await expect
    .poll(() =>
      tile(page, 'Orders a day')
        .getByRole('img')
        .evaluateAll((bars) => bars.map((bar) => bar.ariaLabel)),
    )
    .toEqual(days.map(({ day, count }) => `${day}: orders ${count}`));
  await audit(page);
});

test('tiles are arranged by mouse and by keyboard, and stay so', async ({ page, api }) => {
  const queryId = await saveQuery(api, ALL_RUNS);
  const { id } = await createDashboard(api, 'Dock', [
    tileOf(queryId, { title: 'A' }),
    tileOf(queryId, { title: 'B', y: 2 }),
  ]);
  await page.goto(`${api.url}/dashboards/${id}`);
  await page.getByRole('button', { name: 'Edit', exact: true }).click();
  const { width, height } = await tile(page, 'A').boundingBox();
  async function drag(name, right, down) {
    const handle = await page.getByRole('button', { name, exact: true }).boundingBox();
    await page.mouse.move(handle.x + 10, handle.y + 10);
    await page.mouse.down();
    await page.mouse.move(handle.x + 10 + right, handle.y + 10 + down, { steps: 4 });
    await page.mouse.up();
  }
  await drag('Move A', width, 0);
  await drag('Resize A', width, height);
  await page.getByRole('button', { name: 'Move B', exact: true }).focus();
  for (const key of ['Shift+ArrowDown', 'ArrowRight', 'ArrowDown']) await page.keyboard.press(key);
  await expect(page.getByText('B: column 2, row 5, 3 wide, 3 high.')).toBeAttached();
  await page.getByRole('button', { name: 'Save' }).click();
  await expect(page.getByRole('link', { name: 'Wall view' })).toBeVisible();
  const { dashboard } = await api.graphql(
    'query ($id: ID!) { dashboard(id: $id) { tiles { title x y width height } } }',
    { id },
  );
  expect(dashboard.tiles).toEqual([
    { title: 'A', x: 3, y: 0, width: 6, height: 4 },
    { title: 'B', x: 1, y: 4, width: 3, height: 3 },
  ]);
});

test("a wall refreshes by itself, and shows nothing that its viewer's tags deny", async ({ page, api }) => {
  const process = await api.push(single('log', { message: 'Hello' }));
  const { id } = await createDashboard(api, 'Hall', [
    tileOf(await saveQuery(api, ALL_RUNS), { title: 'Runs' }),
    tileOf(await saveQuery(api, { source: 'items', measure: 'present' }), { title: 'Items', x: 3 }),
  ]);
  const email = newAddress();
  const token = await invite(api, { email, tags: ['dashboard:read', 'analytics:read'] });
  // Or the open page would go to sign in by itself, at any moment.
  await page.goto('about:blank');
  await page.context().clearCookies();
  await apiClient(api.url).graphql(ACCEPT_INVITATION, { token, password: PASSWORD });
  await signIn(page, api.url, email, PASSWORD);
  await page.getByRole('link', { name: 'Dashboards' }).click();
  await page.getByRole('link', { name: 'Hall' }).click();
  await page.getByLabel('Refresh', { exact: true }).selectOption('Every 5 s');
  await expect(page.getByRole('button', { name: 'Edit' })).toHaveCount(0);
  await page.getByRole('link', { name: 'Wall view' }).click();
  await expect(page).toHaveURL(`${api.url}/dashboards/${id}/wall?refresh=5`);
  await expect(tile(page, 'Items').getByRole('alert')).toHaveText(
    'This query\'s data needs the "device:read" tag.',
  );
  await expect(figure(page, 'Runs')).toHaveText('0');
  await api.finished(await api.start(process));
  await expect(figure(page, 'Runs')).toHaveText('1');
});
