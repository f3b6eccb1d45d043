import { globSync } from 'node:fs';
import AxeBuilder from '@axe-core/playwright';
import { ALL_RUNS, createDashboard, saveQuery, tileOf } from '../testing/dashboards';
import { graph } from '../testing/graph';
import { createTask } from '../testing/tasks';
import { expect, test } from './fixtures';

const ROUTES = globSync('**/page.tsx', { cwd: `${import.meta.dirname}/../app` }).map(
  (file) => `/${file.replace(/\([^)]+\)\//g, '').replace(/\/?page\.tsx$/, '')}`,
);

/** Gives each page something to show, and the address of each route that has a parameter. */
async function furnish(api) {
  const nodes = {
    start: [
      'trigger.form',
      { title: 'Report damage', fields: [{ name: 'dock', label: 'Dock', type: 'number' }] },
    ],
    wants: ['if', { when: 'asks == true' }],
    ask: ['approval', { message: 'Ship it?' }],
    attempt: ['try'],
    refuse: ['fail', { message: 'The door is shut.' }],
  };
  const process = await api.push(
    graph(nodes, ['start > wants:true > ask', 'wants:false > attempt:try > refuse']),
  );
  await api.reaches(await api.start(process, { asks: true }), 'WAITING');
  const failed = await api.finished(await api.start(process));
  const { approvals } = await api.graphql('{ approvals { nodes { url } } }');
  const point = { name: 'size', type: 'choice', options: ['S', 'L'], repeated: true, minItems: 1 };
  const blocks = ['Order', 'Quote'].map((name) => ({ name, points: [point] }));
  const { createSchema } = await api.graphql(
    'mutation ($input: CreateSchemaInput!) { createSchema(input: $input) { id } }',
    {
      input: { name: 'Orders', blocks, edges: [{ from: 'Order', to: 'Quote' }] },
    },
  );
  const dashboard = await createDashboard(api, 'Dock', [tileOf(await saveQuery(api, ALL_RUNS))]);
  return {
    '/approve/[token]': new URL(approvals.nodes[0].url).pathname,
    '/dashboards/[id]': `/dashboards/${dashboard.id}`,
    '/dashboards/[id]/wall': `/dashboards/${dashboard.id}/wall`,
    '/devices/[id]': `/devices/${(await api.graphql('mutation { addSimulatedReader { id } }')).addSimulatedReader.id}?tab=settings`,
    '/forms/[id]': `/forms/${process.id}`,
    '/places/[id]': `/places/${(await api.graphql('mutation { createFacility(name: "Depot") { id } }')).createFacility.id}`,
    '/items/[epc]': '/items/3074257BF7194E4000001A85',
    '/processes/[id]': `/processes/${process.id}`,
    '/processes/[id]/edit': `/processes/${process.id}/edit`,
    '/runs/[id]': `/runs/${failed.id}`,
    '/schemas/[id]': `/schemas/${createSchema.id}`,
    '/tasks/[id]': `/tasks/${(await createTask(api, { point: 'Simulated reader', documents: [{ epcs: ['3000'] }] })).id}`,
  };
}

test('no page has a serious fault of accessibility, light or dark, or logs an error', async ({
  page,
  api,
}) => {
  test.slow();
  const addresses = await furnish(api);
  const unknown = ROUTES.filter((route) => route.includes('[') && !addresses[route]);
  expect(unknown, 'Give these routes an address in furnish()').toEqual([]);
  const faults = [];
  page.on('console', (message) => {
    if (message.type() === 'error') faults.push(`${page.url()} logged ${message.text()}`);
  });

  async function audit(place) {
    await expect(page.getByText('Loading…')).toHaveCount(0);
    // Only colours differ in the dark.
    for (const [colorScheme, axe] of [
      ['light', new AxeBuilder({ page })],
      ['dark', new AxeBuilder({ page }).withRules('color-contrast')],
    ]) {
      await page.emulateMedia({ colorScheme });
      const { violations } = await axe.setLegacyMode().analyze();
      for (const { id, nodes } of violations.filter(({ impact }) => ['serious', 'critical'].includes(impact)))
        faults.push(`${place}, ${colorScheme}: ${id} at ${nodes[0].html} ${nodes[0].failureSummary}`);
    }
  }

  for (const route of ROUTES) {
    await page.goto(api.url + (addresses[route] ?? route));
    await expect(page.getByRole('main'), route).toContainText(/\w/);
    await audit(route);
  }

  await page.goto(api.url + addresses['/processes/[id]/edit']);
  for (const name of ['Add a node', 'Process settings', 'Version history']) {
    await page.getByRole('button', { name, exact: true }).click();
    await expect(page.getByRole('dialog', { name })).toBeVisible();
    await audit(name);
    await page.keyboard.press('Escape');
  }
  await page.locator('.react-flow__node[data-id=wants]').press('Enter');
  await expect(page.getByRole('region', { name: 'Output' })).toContainText('Leaves by');
  await audit('The node panel');
  expect(faults).toEqual([]);
});
