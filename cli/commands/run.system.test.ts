import { readdirSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { ORDER_TABLE, scannedOrder } from '@/testing/documents';
import { gives, graph } from '@/testing/graph';
import { millrace } from '@/testing/installation';
import { scratchFolder } from '@/testing/server-process';

const folder = scratchFolder('run');

const input = JSON.stringify(
  graph({ it: gives({ files: '{{ input["files"]["start"] }}' }) }, ['start > it']),
);

test('--attach gives the trigger its files, in order', async () => {
  const { stdout } = await millrace(
    ['run', '-', '--attach', 'examples/order-tier.json', '--attach', 'app/icon.svg'],
    { input },
  );
  expect(JSON.parse(stdout).files).toMatchObject([
    {
      name: 'order-tier.json',
      mediaType: 'application/json',
      size: statSync('examples/order-tier.json').size,
    },
    { name: 'icon.svg', mediaType: 'image/svg+xml' },
  ]);
});

test('a missing attachment is named', async () => {
  expect(await millrace(['run', '-', '--attach', 'gone.pdf'], { input })).toMatchObject({
    code: 1,
    stderr: expect.stringContaining('Cannot read gone.pdf: there is no such file.'),
  });
});

test('a scan becomes a workbook, which --save keeps', async () => {
  const [scan, out] = [join(folder, 'scan.pdf'), join(folder, 'out')];
  writeFileSync(scan, await scannedOrder());
  const nodes = {
    scan: ['ocr', { runTableExtraction: true }],
    write: ['table.write', { rows: '{{ $input.tables[0].rows }}', name: 'order.xlsx' }],
    read: ['table.read', { headerRow: 0 }],
  };
  const file = JSON.stringify(graph(nodes, ['start > scan > write > read']));
  const { stdout, stderr } = await millrace(['run', '-', '--attach', scan, '--save', out], { input: file });
  expect(stderr).toContain('Saved');
  expect(JSON.parse(stdout).map(Object.values)).toEqual(ORDER_TABLE);
  expect(readdirSync(out)).toEqual(['order.xlsx']);
});
