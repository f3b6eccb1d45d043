import { readFileSync } from 'node:fs';
import { generate } from 'otplib';
import { single } from '../testing/graph';
import { ADMIN } from '../testing/installation';
import { invite, REMOVE_MEMBER } from '../testing/people';
import { expect, test } from './fixtures';

const press = (scope, name) => scope.getByRole('button', { name, exact: true }).click();
const UPDATE = 'mutation ($input: UpdateOrganizationInput!) { updateOrganization(input: $input) { id } }';
const organizationOf = async (api) =>
  (await api.graphql('{ viewer { organization { id name description requiresTwoFactor } } }')).viewer
    .organization;

async function openTab(page, address) {
  const tab = await page.context().newPage();
  await tab.goto(address);
  return tab;
}

async function save(tab) {
  await press(tab, 'Save');
  await expect(tab.getByText('Saved.', { exact: true })).toBeVisible();
}

test('a tab stays in its organization while another switches', async ({ api: acme, page, installation }) => {
  const beta = await installation.createOrganization(`beta.${acme.email}`);
  await acme.graphql(UPDATE, { input: { name: 'Acme' } });
  await beta.graphql(UPDATE, { input: { name: 'Beta' } });
  const orders = await acme.push({ ...single('log'), name: 'Orders of Acme' });
  await page.goto(`${acme.url}/settings/organization`);
  await expect(page.getByLabel('Name', { exact: true })).toHaveValue('Acme');

  const other = await openTab(
    page,
    `${acme.url}/join?token=${await invite(beta, { email: acme.email, admin: true })}`,
  );
  await press(other, 'Join');
  const shownIn = (tab) => expect(tab.getByLabel('Switch organization').locator(':checked'));
  await shownIn(other).toHaveText('Beta');
  await other.goto(`${acme.url}/processes/${orders.id}`);
  await expect(other.getByText('There is no such process in Beta')).toBeVisible();

  await page.reload();
  await shownIn(page).toHaveText('Acme');
  await page.getByLabel('Name', { exact: true }).fill('Acme Ltd');
  await save(page);
  expect([await organizationOf(acme), await organizationOf(beta)]).toMatchObject([
    { name: 'Acme Ltd' },
    { name: 'Beta' },
  ]);

  await page.getByRole('link', { name: 'Audit log' }).click();
  const [download] = await Promise.all([
    page.waitForEvent('download'),
    page.getByRole('link', { name: 'Export CSV' }).click(),
  ]);
  expect(readFileSync(await download.path(), 'utf8')).toContain('Acme Ltd');

  const [opened] = await Promise.all([
    page.context().waitForEvent('page'),
    page.getByRole('link', { name: 'Processes' }).click({ button: 'middle' }),
  ]);
  await expect(opened.getByRole('link', { name: 'Orders of Acme' })).toBeVisible();
  await shownIn(await openTab(page, page.url())).toHaveText('Acme Ltd');

  const { members } = await beta.graphql('{ members { nodes { id email } } }');
  await beta.graphql(
    REMOVE_MEMBER,
    members.nodes.find(({ email }) => email === acme.email),
  );
  await other.reload();
  await expect(other.getByText('You are not a member of this organization')).toBeVisible();
  await press(other, 'Open one of yours');
  await expect(other.getByRole('link', { name: 'Orders of Acme' })).toBeVisible();
});

test('a form that is open while another tab saves puts back nothing, and shows a conflict', async ({
  api,
  page,
}) => {
  await page.goto(`${api.url}/settings/retention`);
  const runs = (tab) => tab.getByLabel('Runs', { exact: true });
  const retention = async () => (await api.graphql('{ retention { runDays taskDays } }')).retention;
  await runs(page).fill('30');
  await press(page, 'Save');
  await press(page, 'Save and remove');
  await expect(page.getByText('Saved.', { exact: true })).toBeVisible();

  const other = await openTab(page, page.url());
  await runs(other).fill('365');
  await save(other);
  await page.getByLabel('Closed tasks').fill('90');
  await press(page, 'Save');
  await expect(page.getByRole('dialog')).toContainText('This removes closed tasks older than 90 days, from');
  await press(page, 'Save and remove');
  await expect(runs(page)).toHaveValue('365');
  expect(await retention()).toEqual({ runDays: 365, taskDays: 90 });

  await runs(other).fill('');
  await save(other);
  await expect.poll(retention).toEqual({ runDays: null, taskDays: 90 });
  await runs(page).fill('400');
  await press(page, 'Save');
  await expect(page.getByText('someone changed the days for runs to nothing')).toBeVisible();
  await press(page, 'Save');
  await expect(
    page.getByRole('dialog'),
    'it is longer than the form had, but shorter than what is in force',
  ).toContainText('runs older than 400 days');
  await press(page, 'Save and remove');
  await expect.poll(retention).toEqual({ runDays: 400, taskDays: 90 });

  // Only an admin who has a second factor can save once it is required.
  const ask = async (query) =>
    (await (await page.request.post(`${api.url}/api/graphql`, { data: { query } })).json()).data;
  const { beginTwoFactor } = await ask(
    `mutation { beginTwoFactor(password: "${ADMIN.password}") { secret } }`,
  );
  await ask(`mutation { enableTwoFactor(code: "${await generate(beginTwoFactor)}") }`);
  await page.goto(`${api.url}/settings/organization`);
  await page.getByLabel('Description').fill('Docks');
  await api.graphql(UPDATE, { input: { requiresTwoFactor: true, name: 'North' } });
  await save(page);
  expect(await organizationOf(api)).toMatchObject({
    name: 'North',
    description: 'Docks',
    requiresTwoFactor: true,
  });
});

test("a connection's dialog keeps another's change, and sends no secret to a host that it did not show", async ({
  api,
  page,
}) => {
  const { id } = (
    await api.graphql(
      'mutation ($fields: JSON!) { createConnection(input: { name: "ERP", type: "http.bearer", fields: $fields, skipTest: true }) { id } }',
      { fields: { token: 'first-token-1111', allowedHosts: ['north.example.com'] } },
    )
  ).createConnection;
  const change = (input) =>
    api.graphql(
      'mutation ($id: ID!, $input: UpdateConnectionInput!) { updateConnection(id: $id, input: $input) { id } }',
      { id, input },
    );
  await page.goto(`${api.url}/settings/connections`);
  const dialog = page.getByRole('dialog');
  const edit = () => page.getByRole('row', { name: /ERP/ }).getByRole('button', { name: /Edit/ }).click();

  await edit();
  await dialog.getByLabel('Name').fill('ERP north');
  await change({
    isActive: false,
    fields: { token: 'second-token-2222', allowedHosts: ['south.example.com'] },
    skipTest: true,
  });
  await press(dialog, 'Save');
  await expect(dialog).toBeHidden();
  expect(
    (await api.graphql('query ($id: ID!) { connection(id: $id) { name isActive fields } }', { id }))
      .connection,
  ).toEqual({
    name: 'ERP north',
    isActive: false,
    fields: { allowedHosts: ['https://south.example.com'] },
  });

  await edit();
  await dialog.getByLabel('Token').fill('my-token-3333');
  await change({ fields: { token: 'third-token-4444', allowedHosts: ['west.example.com'] }, skipTest: true });
  await press(dialog, 'Save');
  await expect(dialog.getByRole('alert')).toContainText('to “https://west.example.com”. Nothing was saved.');
});
