import { readFileSync } from 'node:fs';
import { graph } from '../testing/graph';
import { expect, test } from './fixtures';

const fields = [
  { name: 'dock', label: 'Dock door', type: 'choice', options: ['North', 'South'], required: true },
  { name: 'pallets', label: 'Pallets', type: 'number', default: 1 },
  { name: 'urgent', label: 'Urgent', type: 'boolean', default: true },
  { name: 'photos', label: 'Photos', type: 'file' },
];

test('a visitor mends a form and sends it with a file, which the admin then downloads', async ({
  api,
  page,
  browser,
}) => {
  const nodes = {
    start: ['trigger.form', { title: 'Report damage', fields }],
    thanks: ['respond', { body: '<b>{{ dock }}</b>: {{ pallets + 1 }}, urgent {{ urgent }}' }],
  };
  const { id } = await api.push(graph(nodes, ['start > thanks']));

  const visitor = await browser.newPage();
  await visitor.goto(`${api.url}/forms/${id}`);
  await expect(visitor.getByRole('heading', { name: 'Report damage' })).toBeVisible();
  await visitor.getByLabel('Urgent').uncheck();
  await visitor
    .getByLabel('Photos')
    .setInputFiles({ name: '破損 ü.txt', mimeType: 'text/plain', buffer: Buffer.from('a dent') });
  await visitor.getByRole('button', { name: 'Send' }).click();
  await expect(visitor.getByLabel('Dock door')).toHaveAccessibleDescription('Dock door is required.');
  await expect(visitor.getByLabel('Dock door')).toBeFocused();

  await visitor.getByLabel('Dock door').selectOption('South');
  await visitor.getByRole('button', { name: 'Send' }).dblclick();
  await expect(visitor.getByRole('status')).toHaveText('<b>South</b>: 2, urgent false');
  await visitor.close();

  const { runs } = await api.graphql('{ runs { nodes { id } } }');
  expect(runs.nodes).toHaveLength(1);
  await page.goto(`${api.url}/runs/${runs.nodes[0].id}`);
  const [download] = await Promise.all([
    page.waitForEvent('download'),
    page.getByRole('link', { name: '破損 ü.txt' }).click(),
  ]);
  expect(readFileSync(await download.path(), 'utf8')).toBe('a dent');
});

test('a visitor whose form is republished is told, and loses nothing that they typed', async ({
  api,
  page,
}) => {
  const publish = (name, label) => {
    const start = ['trigger.form', { fields: [fields[1], { name, label, type: 'text' }] }];
    return api.push({ ...graph({ start, it: ['log'] }, ['start > it']), name: 'Damage' });
  };
  const { id } = await publish('note', 'Note');
  await page.goto(`${api.url}/forms/${id}`);
  await page.getByLabel('Pallets').fill('7');
  await page.getByLabel('Note').fill('Wet corner');
  await publish('remark', 'Remark');

  await page.getByRole('button', { name: 'Send' }).click();
  await expect(page.getByRole('main').getByRole('alert')).toContainText(
    /nothing was sent.*Note\s*Wet corner/,
  );
  await page.getByLabel('Remark').fill('Wet corner');
  await page.getByRole('button', { name: 'Send' }).click();
  await expect(page.getByRole('status')).toContainText('Thank you');
  const { runs } = await api.graphql('{ runs { nodes { input } } }');
  expect(runs.nodes).toEqual([{ input: { pallets: 7, remark: 'Wet corner' } }]);
});
