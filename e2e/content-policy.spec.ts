import { globSync } from 'node:fs';
import { single } from '../testing/graph';
import { expect, test } from './fixtures';

/** Read from the folders, so that a new page is visited without anyone remembering to. */
const PAGES = globSync('app/**/page.tsx').map((file) => file.replace(/^app|\/\([^)]+\)|\/page\.tsx$/g, ''));

test('no page breaks the content security policy, which does stop a script that is slipped in', async ({
  page,
  api,
}) => {
  test.setTimeout(PAGES.length * 20_000);
  const violations = [];
  await page.exposeFunction('noteViolation', (violation) => violations.push(violation));
  await page.addInitScript(() =>
    addEventListener('securitypolicyviolation', ({ effectiveDirective, blockedURI }) =>
      window.noteViolation(`${location.pathname}: ${effectiveDirective} ${blockedURI}`),
    ),
  );
  const process = await api.push(single('log'));
  const run = await api.finished(await api.start(process));
  const trigger = {
    id: 'start',
    type: 'trigger.form',
    config: { title: 'Order', fields: [{ name: 'item', type: 'text' }] },
  };
  const form = await api.push({ format: 1, name: 'Form', nodes: [trigger] });
  const ids = { processes: process.id, runs: run.id, forms: form.id };

  expect(PAGES.length).toBeGreaterThan(10);
  for (const pattern of [...PAGES, '/no-such-page']) {
    const response = await page.goto(
      api.url + pattern.replace(/\[.+?\]/, ids[pattern.split('/')[1]] ?? 'unknown'),
    );
    expect(response.headers()['content-security-policy']).toMatch(
      /script-src 'nonce-[^']+' 'strict-dynamic';/,
    );
    await page.waitForFunction(() => Object.keys(document.body).some((key) => key.startsWith('__react')));
    await expect(page.getByText('Loading…')).toHaveCount(0);
    if (/^\/(processes|runs)\/\[id\]$/.test(pattern))
      await expect(page.locator('.react-flow__node').first()).toBeVisible();
    if (pattern === '/settings/api') await expect(page.locator('.cm-editor').first()).toBeVisible();
  }

  await page.evaluate(() => {
    document.body.insertAdjacentHTML(
      'beforeend',
      '<button id="slipped" onclick="document.title = 1"></button>',
    );
    document.getElementById('slipped').click();
  });
  await expect.poll(() => violations).toEqual(['/no-such-page: script-src-attr inline']);
});
