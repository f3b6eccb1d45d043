import { statSync } from 'node:fs';
import { expect, test } from 'vitest';
import { gives, graph } from '@/testing/graph';
import { millrace } from '@/testing/installation';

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
