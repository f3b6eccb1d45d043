import { ALL_RUNS, createDashboard, saveQuery } from '../testing/dashboards';
import { CREATE_DEFINITION, SCALE } from '../testing/devices';
import { single } from '../testing/graph';
import { ACCEPT_INVITATION, invite, PASSWORD } from '../testing/people';
import { placesOf } from '../testing/places';
import { expect, test } from './fixtures';

const PIXEL =
  'iVBORw0KGgoAAAANSUhEUgAAAAEAAAABCAYAAAAfFcSJAAAADUlEQVR42mNk+M9QDwADhgGAWjR9awAAAABJRU5ErkJggg==';

const press = (scope, name) => scope.getByRole('button', { name, exact: true }).last().click();
const control = (tab, label) => tab.getByLabel(label, { exact: true }).first();
const fromMenu =
  (item, nth = -1) =>
  async (tab) => {
    await expect(tab.getByText('Loading…')).toHaveCount(0);
    await tab.getByRole('button', { name: 'More', exact: true }).nth(nth).click();
    await tab.getByRole('menuitem', { name: item }).click();
  };

async function enter(tab, [label, value]) {
  const isList = await control(tab, label).evaluate(({ tagName }) => tagName === 'SELECT');
  await (isList ? control(tab, label).selectOption(value) : control(tab, label).fill(value));
  await press(tab, 'Save');
}

test('each dialog that is open in two tabs keeps both changes, or shows the conflict', async ({
  api,
  page,
}) => {
  test.slow();
  const places = placesOf(api);
  const facilityId = await places.facility();
  await places.recipe({ defaultConfigurationId: await places.configuration() });
  const { id: deviceId } = (await api.graphql('mutation { addSimulatedReader { id } }')).addSimulatedReader;
  await places.place({ deviceId, facilityId });
  const { facility } = await api.graphql(`{ facility(id: "${facilityId}") { floors { id } } }`);
  await api.graphql(`mutation { setFloorPicture(floorId: "${facility.floors[0].id}", picture: {
    url: "data:image/png;base64,${PIXEL}", x: 0, y: 0, width: 20, height: 10 }) { id } }`);
  const dashboard = await createDashboard(api, 'Dock', []);
  await saveQuery(api, ALL_RUNS, 'Runs');
  await api.graphql(CREATE_DEFINITION, { definition: SCALE });
  const process = await api.push(single('log'));
  await api.graphql(`mutation { setProcessRetention(id: "${process.id}", input: { runDays: 30 }) { id } }`);
  await api.graphql(ACCEPT_INVITATION, {
    token: await invite(api, { email: `z.${api.email}` }),
    password: PASSWORD,
  });

  const other = await page.context().newPage();
  const openIn = (tabs, address, open) =>
    Promise.all(tabs.map((tab) => tab.goto(api.url + address).then(() => open(tab))));
  const isClosed = (tab, [label]) => expect(control(tab, label)).toBeHidden();

  for (const [address, open, theirs, mine] of [
    ['/places/configurations', fromMenu('Edit'), ['Transmit power (dBm)', '20'], ['Name', 'Quiet']],
    ['/places/recipes', fromMenu('Edit'), ['Tag expiry (s)', '600'], ['Name', 'Slow']],
    [
      `/places/${facilityId}?tab=readers`,
      fromMenu('Edit'),
      ['Zone of antenna 1', 'Door'],
      ['Reader zone', 'Hall'],
    ],
    [`/places/${facilityId}`, fromMenu('Picture of the floor'), ['Width (m)', '40'], ['Left at (m)', '3']],
    [`/dashboards/${dashboard.id}`, fromMenu('Settings'), ['Refreshes', '5'], ['Name', 'Yard']],
    [
      '/dashboards',
      (tab) => tab.getByRole('button', { name: /^Edit / }).click(),
      ['Figure', 'failed'],
      ['Query name', 'Ours'],
    ],
    [
      `/devices/definition?name=${SCALE.name}`,
      () => {},
      ['Description', 'Weighs'],
      ['Display name', 'Big scale'],
    ],
  ]) {
    await openIn([page, other], address, open);
    await expect(control(page, mine[0])).toBeVisible();
    for (const [tab, change] of [
      [other, theirs],
      [page, mine],
    ]) {
      await enter(tab, change);
      await isClosed(tab, change);
    }
    await openIn([page], address, open);
    for (const [label, value] of [theirs, mine])
      await expect(control(page, label), address).toHaveValue(value);
  }

  for (const [address, open, label, theirs, mine] of [
    [`/devices/${deviceId}`, fromMenu('Rename or move'), 'Name', 'Gate', 'Door'],
    [`/processes/${process.id}`, fromMenu('Retention…', 0), 'Runs', '365', '60'],
    [
      '/settings/members',
      (tab) => tab.getByRole('row', { name: /^z\./ }).getByRole('button', { name: 'Change' }).click(),
      'Role',
      'Data reader',
      'Job runner',
    ],
  ]) {
    await openIn([page, other], address, open);
    await expect(control(page, label)).toBeVisible();
    await enter(other, [label, theirs]);
    await isClosed(other, [label]);
    await enter(page, [label, mine]);
    await expect(page.getByRole('dialog').getByRole('alert'), address).toContainText('Nothing was saved.');
  }
  await press(page, 'Save');
  await expect(page.getByRole('row', { name: /^z\./ })).toContainText('Job runner');
});
