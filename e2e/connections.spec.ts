import { single } from '../testing/graph';
import { sendJson, startTarget } from '../testing/http-target';
import { expect, test } from './fixtures';

const TOKEN = 'the-right-token-for-erp-4821';

test('a connection is tested, saved, used and edited', async ({ page, api }) => {
  await using erp = await startTarget(({ headers }, response) =>
    sendJson(response, {}, headers.authorization === `Bearer ${TOKEN}` ? 200 : 401),
  );
  const dialog = page.getByRole('dialog');
  const click = (name) => dialog.getByRole('button', { name, exact: true }).click();
  await page.goto(`${api.url}/settings/connections`);
  await page.getByRole('button', { name: 'New connection' }).click();
  await dialog.getByRole('combobox').fill('http bearer');
  await dialog.getByRole('option', { name: /HTTP bearer token/ }).click();
  await dialog.getByLabel('Name').fill('ERP');
  await dialog.getByLabel('Token', { exact: true }).fill('a wrong one');
  await dialog.getByLabel('Allowed hosts').fill(erp.url);
  await dialog.getByLabel('Test URL').fill(`${erp.url}/me`);
  await click('Save');
  await expect(dialog).toContainText('answered 401');
  await click('Save untested');
  const row = page.getByRole('row', { name: /ERP/ });
  await expect(row).toContainText('Untested');

  await api.push({ ...single('http', { url: erp.url, connection: 'ERP' }), name: 'Ship order' });
  await row.getByRole('button', { name: 'Edit' }).click();
  await dialog.getByLabel('Allowed hosts').fill(`${erp.url}\napi.example.com`);
  await click('Test');
  await expect(dialog).toContainText('Token must be entered again');
  await dialog.getByLabel('Token', { exact: true }).fill(TOKEN);
  await click('Test');
  await expect(dialog).toContainText('answered 200');
  await click('Save');
  await expect(row).toContainText(/••••4821Ship orderTested/);

  await row.getByRole('button', { name: 'Delete' }).click();
  await click('Delete');
  await expect(dialog).toContainText('used by "Ship order"');
});

test("another site's page calls the API with a key once it is allowed, and never with the cookie", async ({
  page,
  api,
}) => {
  // Another port of the same host, to which the browser does send our cookies.
  await using site = await startTarget((_call, response) => response.end('A shop'));
  const theirs = await page.context().newPage();
  await theirs.goto(site.url);
  const body = JSON.stringify({ query: '{ processes { totalCount } }' });
  const ask = (headers, credentials) =>
    theirs.evaluate(
      ([url, init]) =>
        fetch(url, init).then(
          (reply) => reply.json(),
          () => 'blocked',
        ),
      [
        `${api.url}/api/graphql`,
        { method: 'POST', headers: { 'content-type': 'application/json', ...headers }, credentials, body },
      ],
    );
  expect(await ask({ 'x-api-key': api.key })).toBe('blocked');

  await page.goto(`${api.url}/settings/origins`);
  await page.getByLabel('Origin', { exact: true }).fill(site.url);
  await page.getByRole('button', { name: 'Allow' }).click();
  await expect(page.getByRole('table')).toContainText(site.url);
  expect(await ask({ 'x-api-key': api.key })).toEqual({ data: { processes: { totalCount: 0 } } });
  expect(await ask({}, 'include')).toBe('blocked');

  const withCookie = (path, origin) =>
    page.request.post(api.url + path, { headers: { origin }, data: JSON.parse(body) });
  expect((await (await withCookie('/api/graphql', api.url)).json()).data).toEqual({
    processes: { totalCount: 0 },
  });
  expect((await (await withCookie('/api/graphql', site.url)).json()).errors[0].extensions.code).toBe(
    'UNAUTHENTICATED',
  );
  expect((await withCookie('/api/auth/signout', site.url)).status()).toBe(403);
});
