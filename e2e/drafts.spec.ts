import { graph } from '../testing/graph';
import { ACCEPT_INVITATION, invite, newAddress, PASSWORD } from '../testing/people';
import { expect, signIn, test } from './fixtures';

const card = (page, name) => page.getByRole('group', { name, exact: true });
const saved = (page) => expect(page.getByRole('status', { name: 'Draft' })).toHaveText('Saved');

const twoLogs = () => graph({ first: ['log'], second: ['log'] }, ['start > first > second']);

async function draftOf(api, { id }) {
  return (await api.graphql('query ($id: ID!) { process(id: $id) { draft } }', { id })).process.draft;
}

async function disable(page, name) {
  await card(page, name).click();
  await page.keyboard.press('d');
  await expect(card(page, name)).toContainText('Disabled');
}

test("edits outlive a dropped connection, a reload and a colleague's save, and can be rolled back", async ({
  page,
  api,
}) => {
  const file = twoLogs();
  const process = await api.push(file);
  await page.goto(`${api.url}/processes/${process.id}/edit`);
  await saved(page);
  await page.route('**/api/graphql', (route) =>
    route.request().postData().includes('saveDraft') ? route.abort() : route.continue(),
  );
  await disable(page, 'first');
  await expect(page.getByText('Your edits are kept in this browser')).toBeVisible();

  await api.push({ ...file, description: 'Theirs' });
  const otherTab = await page.context().newPage();
  await otherTab.goto(page.url());
  await otherTab.reload();
  await otherTab.getByRole('button', { name: 'Look at them' }).click();
  await expect(otherTab.getByRole('list', { name: 'Changes' })).toContainText('disabled');
  await otherTab.keyboard.press('Escape');
  await saved(otherTab);
  await expect(card(otherTab, 'first')).not.toContainText('Disabled');
  await otherTab.close();

  page.on('dialog', (dialog) => dialog.accept());
  await page.reload();
  await page.unrouteAll();
  await page.getByRole('button', { name: 'Compare and choose' }).click();
  await expect(page.getByRole('list', { name: 'Changes' })).toContainText('Theirs');
  await page.getByRole('button', { name: 'Keep theirs' }).click();
  await expect(card(page, 'first')).not.toContainText('Disabled');
  await page.getByRole('button', { name: 'Undo' }).click();
  await saved(page);
  expect((await draftOf(api, process)).nodes[1].disabled).toBe(true);

  const buffer = Buffer.from(JSON.stringify(file));
  const chooseFile = () =>
    page
      .getByLabel('Process file')
      .setInputFiles({ name: 'process.json', mimeType: 'application/json', buffer });
  const question = page.getByRole('dialog', { name: 'Discard unpublished changes?' });
  await page.getByRole('button', { name: 'More' }).click();
  await page.getByRole('menuitem', { name: /Import/ }).click();
  await chooseFile();
  await expect(question).toBeVisible();
  await question.getByRole('button', { name: 'Go back' }).click();
  await expect(card(page, 'first')).toContainText('Disabled');

  await page.getByRole('button', { name: 'Version history' }).click();
  await page.getByRole('button', { name: /^Version 1/ }).click();
  await page.getByRole('button', { name: 'Roll back' }).click();
  await page.getByRole('dialog', { name: 'Roll back to' }).getByRole('button', { name: 'Roll back' }).click();
  await expect(page.getByText('Changed since version 3')).toBeVisible();
  await page.getByRole('button', { name: 'Version history' }).click();
  await page.getByRole('button', { name: /^Version 3/ }).click();
  await page.getByRole('button', { name: 'Use as the draft' }).click();
  await question.getByRole('button', { name: 'Replace the draft' }).click();
  await expect(page.getByText('Published as version 3')).toBeVisible();
  await page.getByRole('button', { name: 'Version history' }).click();
  await page.getByRole('button', { name: /^Version 2/ }).click();
  await page.getByRole('button', { name: 'Roll back' }).click();
  await page.getByRole('dialog', { name: 'Roll back to' }).getByRole('button', { name: 'Roll back' }).click();
  await expect(page.getByText('Published as version 4')).toBeVisible();
  expect(await draftOf(api, process)).toEqual({ ...file, description: 'Theirs' });

  await disable(page, 'second');
  await expect.poll(async () => (await draftOf(api, process)).nodes[2].disabled).toBe(true);
  await page.goto(`${api.url}/processes`);
  await page.getByRole('button', { name: 'Import' }).click();
  await chooseFile();
  await page.getByRole('button', { name: 'Publish' }).click();
  await expect(question).toBeVisible();
  expect(await draftOf(api, process)).not.toEqual(file);
  await question.getByRole('button', { name: 'Replace the draft' }).click();
  await expect(page).toHaveURL(new RegExp(process.id));
  expect(await draftOf(api, process)).toEqual(file);
});

test('edges are drawn, split and refused, and nodes are moved and pasted into another process', async ({
  page,
  api,
}) => {
  const [source, target] = [await api.push(twoLogs()), await api.push(twoLogs())];
  await page.goto(`${api.url}/processes/${source.id}/edit`);
  await card(page, 'second').getByTitle('out', { exact: true }).dragTo(card(page, 'first'), { steps: 4 });
  await expect(page.getByText('The edges form a cycle')).toBeVisible();

  await card(page, 'Edge from first to second').hover({ force: true });
  await page.getByRole('button', { name: 'Insert a node here' }).click();
  await page.keyboard.type('merge');
  await page.keyboard.press('Enter');
  await card(page, 'first').getByTitle('out', { exact: true }).dragTo(card(page, 'second'), { steps: 4 });
  await card(page, 'Merge').dragTo(page.getByLabel('Canvas'), {
    targetPosition: { x: 200, y: 300 },
    steps: 4,
  });
  await saved(page);
  const { nodes, edges } = await draftOf(api, source);
  expect(edges.map(({ to }) => to)).toEqual(['first', 'merge_1', 'second', 'second']);
  expect(nodes[3].position.x).toBeLessThan(-200);

  await card(page, 'first').click({ modifiers: ['Shift'] });
  await page.keyboard.press('ControlOrMeta+c');
  await page.goto(`${api.url}/processes/${target.id}/edit`);
  await saved(page);
  await page.keyboard.press('ControlOrMeta+v');
  await expect(card(page, 'Edge from first_2 to Merge')).toBeAttached();
  await card(page, 'Merge').click({ button: 'right', force: true });
  await page.getByRole('menuitem', { name: 'Delete' }).click();
  await expect(card(page, 'first_2')).toHaveCount(0);
});

test('a member who may only read can look, and not change', async ({ api, browser }) => {
  const process = await api.push(twoLogs());
  const email = newAddress();
  const token = await invite(api, { email, tags: ['process:read'] });
  await api.graphql(ACCEPT_INVITATION, { token, password: PASSWORD });
  const page = await browser.newPage();
  await signIn(page, api.url, email);
  await expect(page).toHaveURL(/\/processes$/);
  await page.goto(`${api.url}/processes/${process.id}/edit`);
  await card(page, 'first').click();
  await page.keyboard.press('Delete');
  await expect(page.getByText('Read only')).toBeVisible();
  await expect(card(page, 'first')).toBeVisible();
  await expect(page.getByRole('button', { name: /Add a node|Publish/ })).toHaveCount(0);
  await card(page, 'first').dblclick();
  await expect(page.getByRole('dialog', { name: 'first' })).toContainText('Parameters');
  await page.close();
});

test('an example is opened with one click, renamed and deleted', async ({ page, api }) => {
  await page.getByRole('button', { name: /price an order/ }).click();
  await expect(card(page, 'Order arrives')).toBeVisible();
  await page.getByRole('link', { name: /price an order/ }).click();
  await expect(page.getByRole('link', { name: 'Edit', exact: true })).toBeVisible();
  await page.getByRole('button', { name: 'More' }).click();
  await page.getByRole('menuitem', { name: 'Rename' }).click();
  await page.getByLabel('Name', { exact: true }).fill('Pricing');
  await page.keyboard.press('Enter');
  await expect(page.getByRole('heading', { name: 'Pricing' })).toBeVisible();
  await page.getByRole('button', { name: 'More' }).click();
  await page.getByRole('menuitem', { name: 'Delete' }).click();
  await page.getByRole('button', { name: 'Delete' }).click();
  await expect(page.getByText('No processes yet')).toBeVisible();
  expect((await api.graphql('{ processes { totalCount } }')).processes.totalCount).toBe(0);
});
