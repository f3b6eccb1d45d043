import { describe, expect, test } from 'vitest';
import { readCase, readCases } from '@/testing/expressions';
import { graph } from '@/testing/graph';
import { HOSTS, MODES, startStack } from '@/testing/stack';

const org = await (await startStack()).newOrganization();

describe.each(HOSTS)('on the %s host', (host) => {
  test.each(readCases('runs.jsonl'))('$process with $input', async ({ process, input, result, error }) => {
    const run = await org.runOn(host, JSON.parse(readCase(process)), input);
    expect(run).toMatchObject({ mode: MODES[host], status: error ? 'FAILED' : 'SUCCEEDED' });
    if (error) expect(run.error.message).toContain(error);
    else expect(run.output).toEqual(result);
  });

  test("an order's lines are looked up, masked, routed and merged", async () => {
    const nodes = {
      lines: ['explode', { field: 'line' }],
      known: [
        'lookup',
        { reference: '{{ start.stock }}', key: 'line', referenceKey: 'sku', into: 'product' },
      ],
      hidden: ['mask', { rules: [{ field: 'product.cost', mask: 'redact' }] }],
      route: ['switch', { language: 'jsonata', cases: [{ port: 'some', when: '$count($) > 0' }] }],
      products: ['transform', { jsonata: '[product]' }],
      missing: ['decide', { rows: [{ result: '{{ pluck($input, "line") }}' }] }],
      urgent: ['filter', { when: 'urgent == true' }],
      all: ['merge', { mode: 'append' }],
    };
    const edges = [
      'start > lines > known > hidden > route:some > products > all',
      'known:reject > missing > all',
      'start > urgent > all',
    ];
    const run = await org.runOn(host, graph(nodes, edges), {
      line: ['A', 'B'],
      stock: [{ sku: 'A', cost: 3 }],
    });
    expect(run).toMatchObject({ error: null, output: [{ sku: 'A', cost: '***' }, 'B'] });
  });
});
