import { strFromU8, unzipSync } from 'fflate';
import { expect, test, vi } from 'vitest';
import { LongNumber } from '@/lib/long-number';
import { graph, single } from '@/testing/graph';
import { runFile } from '@/testing/memory';

vi.setConfig({ testTimeout: 60_000 });

async function csvOf(rows, config = {}) {
  const run = await runFile(
    graph({ write: ['table.write', { byteOrderMark: false, ...config }] }, ['start > write']),
    rows,
  );
  return run.error?.message ?? run.filesOf('write')[0].bytes.toString();
}

test('a CSV file has a column for every field, and no cell that a spreadsheet would run', async () => {
  const rows = [
    { '=a': '=1+1', b: -2.5 },
    { b: '-2', c: { d: [1] } },
    { '=a': '@x', b: '+49 30', c: 'a;=b\nc' },
  ];
  expect(await csvOf(rows)).toBe(`'=a,b,c\r\n'=1+1,-2.5,\r\n,-2,"{""d"":[1]}"\r\n'@x,+49 30,"a;=b\nc"\r\n`);
});

async function throughFile(values, config = {}, columns = []) {
  const nodes = { write: ['table.write', config], read: ['table.read', { columns }] };
  const rows = values.map((value) => ({ item: 'a', value }));
  const { output } = await runFile(graph(nodes, ['start > write > read']), rows);
  return output.map(({ value }) => value);
}

test('signed figures are written as they are, and other harmless text is read back as it was', async () => {
  const figures = [
    '-1.200,00',
    '-12,50',
    '-3.5',
    '-5%',
    '- 3',
    "-1'200.00",
    '-€5',
    '-1.5E+3',
    '-',
    '+49 30 123',
    '+1 (555) 123-4567',
  ];
  const written = await csvOf(figures, { header: false });
  expect(written.replaceAll('"', '').split('\r\n')).toEqual([...figures, '']);
  const texts = [...figures, '-5 kg', '+1-555-1234', '- first point', '@ann', "'-5", "'quoted'"];
  expect(await throughFile(texts, { delimiter: ';', decimalMark: ',' })).toEqual(texts);
});

test('a formula stays defused, also once it is read back', async () => {
  const formulas = ['=1', '-1+1', '+SUM(A1)', '@SUM(1)', "-2+3+cmd|' /C calc'!A0", '+1 2+A1', '-2*3'];
  expect(await throughFile(formulas)).toEqual(formulas.map((formula) => `'${formula}`));
  expect(await csvOf(['-A1', '-E1', '+1-2'], { header: false })).toBe("'-A1\r\n'-E1\r\n'+1-2\r\n");
});

test.each(['csv', 'xlsx'])('long numbers keep every digit in %s', async (format) => {
  const numbers = [
    new LongNumber('1234567890123456789'),
    new LongNumber('-99999999999999.99'),
    12345678901234.56,
  ];
  expect(await throughFile(numbers, { format }, [{ name: 'value', type: 'number' }])).toEqual(numbers);
});

test("a database's long decimals are written as the other numbers of their column", async () => {
  const amounts = [1234.5, '99999999999999.99', '-11.1166666666666667', 0.00000001];
  const texts = ['1.10', '0012345678901234.56', '1234567890123456789'];
  const written = await csvOf([...amounts, ...texts], { header: false, delimiter: ';', decimalMark: ',' });
  expect(written.replaceAll('"', '').trim().split('\r\n')).toEqual([
    '1234,5',
    '99999999999999,99',
    '-11,1166666666666667',
    '0,00000001',
    ...texts,
  ]);
  const columns = [{ value: 'value', type: 'text' }];
  expect(await csvOf([amounts[1]], { header: false, decimalMark: ',', columns })).toBe(
    '99999999999999.99\r\n',
  );
});

test("a long fraction is a number in a sheet, since a sheet's sums leave text out", async () => {
  const thirds = ['33.3333333333333333', new LongNumber('33.33333333333333333333')];
  expect(await throughFile(thirds, { format: 'xlsx' })).toEqual([33.3333333333333, 33.3333333333333]);
});

test('columns pick, name, compute and type their cells', async () => {
  const columns = [
    { value: 'No.' },
    { value: 'item.price', header: 'Price', type: 'number' },
    { value: '{{ $input.qty * 2 }}', header: 'Twice' },
  ];
  const rows = [{ 'No.': 'A', item: { price: '1.250' }, qty: 2 }];
  expect(await csvOf(rows, { columns, delimiter: 'tab', byteOrderMark: true })).toBe(
    '\ufeffNo.\tPrice\tTwice\r\nA\t1.25\t4\r\n',
  );
  expect(await csvOf([], { columns })).toBe('No.,Price,Twice\r\n');
  expect(await csvOf([['a', 1.5], ['b']], { delimiter: ';', decimalMark: ',' })).toBe('a;"1,5"\r\nb;\r\n');
  expect(await csvOf('text')).toMatch('Expected a list of rows');
});

test('a workbook reads back as it was written, with real dates and no formula', async () => {
  const rows = [
    { sku: '007', note: '=SUM(A1)', qty: 1.5, due: '2026-03-05', rush: false },
    { sku: '<&> 納品', note: 'a\nb _x0041_ \x07', qty: null, due: '2026-03-05T08:30:00', rush: true },
  ];
  const nodes = { write: ['table.write', { name: 'Quote 7/26', format: 'xlsx' }], read: ['table.read', {}] };
  const run = await runFile(graph(nodes, ['start > write > read']), rows);
  expect(run.output).toEqual(rows);
  const [{ name, bytes }] = run.filesOf('write');
  const sheet = strFromU8(unzipSync(bytes)['xl/worksheets/sheet1.xml']);
  expect(name).toBe('Quote 7-26.xlsx');
  expect(sheet).toContain('<v>46086</v>');
  expect(sheet).not.toContain('<f>');
});

test.each([
  [
    undefined,
    'This node takes one file, but 2 fit: "a.csv", "b.tsv". Name one of them, or put the node in a loop',
  ],
  ['*.?sv', 'takes one file, but 2 fit'],
  ['{{ input.files.start }}', 'takes one file, but 2 fit'],
  ['*.TSV', [{ from: 'second' }]],
  ['input["files"]["start"][1]', [{ from: 'second' }]],
  ['stored:{{ $input.list }}.csv', [{ from: 'stored' }]],
  ['{{ "stored:prices.csv" }}', 'No file is called "stored:prices.csv". The input has "a.csv", "b.tsv".'],
  ['*.xlsx', 'No file fits "*.xlsx".'],
  ['{{ $input.madeUp }}', 'This run has no file with the id "prices.csv".'],
])('the file %s', async (file, expected) => {
  const named = (name, from) => ({ name, content: `from\n${from}` });
  const { output, error } = await runFile(
    single('table.read', { file }),
    { list: 'prices', madeUp: { id: 'prices.csv' } },
    { files: [named('a.csv', 'first'), named('b.tsv', 'second')], stored: [named('prices.csv', 'stored')] },
  );
  expect(error?.message ?? output).toEqual(
    Array.isArray(expected) ? expected : expect.stringContaining(expected),
  );
});

test('with no file named, a table is told from the files of other kinds that come with it', async () => {
  const logo = { name: 'logo.png', content: 'PNG' };
  const order = { name: 'order.csv', content: 'sku\nA' };
  const { output, steps } = await runFile(single('table.read'), {}, { files: [logo, order] });
  expect([output, steps.it.logs[0].message]).toEqual([
    [{ sku: 'A' }],
    'Not read, being of another kind: "logo.png".',
  ]);
});

test('a loop over the files reads each', async () => {
  const nodes = { each: ['loop', { items: '{{ input.files.start }}' }], read: ['table.read'] };
  const files = ['A', 'B'].map((sku) => ({ name: `${sku}.csv`, content: `sku\n${sku}` }));
  const { output } = await runFile(graph(nodes, ['start > each:each > read']), {}, { files });
  expect(output).toEqual([[{ sku: 'A' }], [{ sku: 'B' }]]);
});

test('with no file named, one CSV file is read beside a text file and one of no known kind', async () => {
  const files = ['disclaimer.txt', 'blob.bin', 'order.csv'].map((name) => ({
    name,
    content: `from\n${name}`,
  }));
  const { output, steps } = await runFile(single('table.read'), {}, { files });
  expect(output).toEqual([{ from: 'order.csv' }]);
  expect(steps.it.logs).toMatchObject([{ message: 'Not read: "disclaimer.txt", "blob.bin".' }]);
});
