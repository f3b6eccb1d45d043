import { expect, test } from './fixtures';

const ORDER = { total: 80, tier: 'gold', lines: [{ sku: 'A1' }, { sku: 'B2' }] };

test('a process is built, tested, published, run, mended and run again', async ({ page, api }) => {
  test.slow();
  const { keyboard } = page;
  const button = (name) => page.getByRole('button', { name, exact: true });
  const box = (name) => page.getByRole('dialog').getByRole('textbox', { name, exact: true });

  async function pick(title) {
    await expect(page.getByRole('combobox', { name: 'Add a node' })).toBeFocused();
    await keyboard.type(title);
    await expect(page.getByRole('option', { selected: true })).toContainText(title);
    await keyboard.press('Enter');
  }
  async function addAfter(port, title) {
    await button(`Add a node after ${port}`).click();
    await pick(title);
  }
  async function write(field, text) {
    await field.focus();
    await keyboard.press('ControlOrMeta+a');
    await keyboard.type(text);
    await field.blur();
  }
  async function publishAndStart(status) {
    await button('Publish').click();
    await button('Start a run').click();
    await expect(box('Input')).toHaveValue(/silver/);
    await write(box('Input'), JSON.stringify(ORDER));
    await button('Start').click();
    await expect(page.getByRole('status', { name: 'Run status' })).toHaveText(status);
  }

  await button('New process').click();
  await button('Choose a trigger').click();
  await pick('Webhook');
  await keyboard.press('n');
  await pick('If');
  await button('Edit sample').click();
  const sample = page.getByRole('dialog', { name: 'Sample output' });
  await sample.getByText('Paste JSON').click();
  await write(sample.getByRole('textbox'), JSON.stringify({ ...ORDER, tier: 'silver' }));
  await button('Use this sample').click();
  await write(box('Field'), 'total');
  await page.getByLabel('Operator').selectOption('is greater than');
  await write(box('Value'), '0');
  await page.getByRole('button', { name: /Add.* group/ }).click();
  await write(box('Field').nth(1), 'tier');
  await write(box('Value').nth(1), 'gold');
  await button('Test node').click();
  await expect(page.getByRole('region', { name: 'Output' })).toContainText('Leaves by false');
  await button('Close').click();

  await addAfter('If, true', 'Loop');
  await write(box('Items'), '{{ lines }}');
  await button('Close').click();
  await addAfter('Loop, each', 'Try');
  await addAfter('Try, try', 'Fail');
  await write(box('Message'), 'No stock of {{ $item.sku }}');
  await button('Close').click();
  await addAfter('Try, catch', 'Log');
  await addAfter('Loop, done', 'Respond');
  await keyboard.press('Enter');
  await write(box('Status'), '{{ $trigger.tier }}');
  await button('Close').click();
  await expect(page.getByText('If that fails')).toBeVisible();
  await publishAndStart('Failed');

  await expect(button('Failed at Respond.')).toBeVisible();
  await page.getByRole('link', { name: 'Debug in the editor' }).click();
  const output = page.getByRole('dialog', { name: 'Respond' }).getByRole('region', { name: 'Output' });
  await expect(output).toContainText(/It fails: .*gold/);
  expect(await page.evaluate(() => Object.keys(localStorage).join())).not.toContain(':pins');
  await write(box('Status'), '201');
  await expect(output).toContainText('No stock of A1');
  await button('Close').click();
  await publishAndStart('Succeeded');

  const { runs } = await api.graphql('{ runs { nodes { output version { file } } } }');
  const [{ output: result, version }] = runs.nodes;
  expect(result.map(({ message }) => message)).toEqual(['No stock of A1', 'No stock of B2']);
  expect(version.file.nodes[1].config.when).toEqual({
    all: [
      { left: '{{ total }}', op: 'greaterThan', right: 0 },
      { any: [{ left: '{{ tier }}', op: 'equals', right: 'gold' }] },
    ],
  });
});
