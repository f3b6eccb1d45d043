import { randomBytes } from 'node:crypto';
import { unzipSync, zipSync } from 'fflate';
import { describe, expect, test, vi } from 'vitest';
import writeWorkbook from 'write-excel-file/node';
import { LongNumber } from '@/lib/long-number';
import { runIsolated } from '@/nodes/kit/files/isolated/run-isolated';
import { single } from '@/testing/graph';
import { runFile } from '@/testing/memory';

vi.setConfig({ testTimeout: 60_000 });

async function read(content, config = {}) {
  const { output, error } = await runFile(
    single('table.read', config),
    {},
    { files: [{ name: 'a.csv', content }] },
  );
  return error ? error.message.replace('The file "a.csv" ', '') : output;
}

const CLEAN = 'sku,name,qty\n007,"Müller, Söhne",12\nB-2,5" pipe €,3\n';
const ROWS = [
  { sku: '007', name: 'Müller, Söhne', qty: '12' },
  { sku: 'B-2', name: '5" pipe €', qty: '3' },
];
const separatedBy = (mark) => CLEAN.replace(/,(?! )/g, mark);
const inWindows1252 = (text) => Buffer.from(text.replace('€', '\x80'), 'latin1');

describe('a CSV file as people save it', () => {
  test.each(
    Object.entries({
      'as it is': CLEAN,
      'with a byte-order mark': `\ufeff${CLEAN}`,
      'as Unicode text from Excel': Buffer.from(`\ufeff${separatedBy('\t')}`, 'utf16le'),
      'in UTF-16 without a mark': Buffer.from(CLEAN, 'utf16le').swap16(),
      'with semicolons and no quotes': separatedBy(';').replace(/"(M.*e)"/, '$1'),
      'with bars': separatedBy('|'),
      'with sep=': `sep=^\r\n${separatedBy('^')}`,
      'with spaces after commas': separatedBy(', '),
      'with Windows line ends and Ctrl-Z': `${CLEAN.replaceAll('\n', '\r\n')}\x1a`,
      'with old Mac line ends': CLEAN.replaceAll('\n', '\r').trim(),
      'under a title': `Stock list\n\n${CLEAN}`,
      'under a padded title and a date': `Stock list,,\nPrinted,2026-03-01,\n${CLEAN}`,
      'under a title with commas': `Stock, north, March\n\n${CLEAN}`,
      'with semicolons under a title with a comma': `Stock, March\n${separatedBy(';')}`,
      'above a row of totals': `${CLEAN}Total,,15\n`,
      'copied from a chat': `\`\`\`csv\n${CLEAN}\`\`\`\n`,
      'with empty rows': `\n,,\n${CLEAN.replaceAll('\n', '\n\n,,\n')}`,
      'with empty columns': CLEAN.replace(/^(.+)$/gm, ',$1,,'),
      'joined from two files': CLEAN.replace('B-2', '\ufeffsku,name,qty\nB-2'),
      'with zeros kept by a formula': CLEAN.replace('007', '"=""007"""'),
    }),
  )('%s', async (_, content) => {
    expect(await read(content)).toEqual(ROWS);
  });

  test('in a code page is named, and read once the encoding is set, as UTF-8 still is', async () => {
    expect(await read(inWindows1252(CLEAN))).toMatch(/^is not UTF-8 in line 2, .* set "encoding"/);
    for (const content of [inWindows1252(CLEAN), CLEAN])
      expect(await read(content, { encoding: 'windows-1252' })).toEqual(ROWS);
  });
});

test.each([
  ['a,b\nx,1\nTotal,1', { footerRows: 0, skip: 1 }, [{ a: 'Total', b: '1' }]],
  ['a;b\nx;1.200,50\nTotal;1.200,50', {}, [{ a: 'x', b: '1.200,50' }]],
  ['a,b\n', {}, []],
  ['a,a,,a_2\n1,2,3,4', {}, [{ a: '1', a_3: '2', C: '3', a_2: '4' }]],
  [
    ',name\n0,Ann\n1,Bo',
    {},
    [
      { A: '0', name: 'Ann' },
      { A: '1', name: 'Bo' },
    ],
  ],
  [
    'a,b,c\n1\n2,3',
    {},
    [
      { a: '1', b: '', c: '' },
      { a: '2', b: '3', c: '' },
    ],
  ],
  ['a\tb\tc\n\t\t3', {}, [{ a: '', b: '', c: '3' }]],
  ['name\nDoe, J\nAnn\nBo', {}, [{ name: 'Doe, J' }, { name: 'Ann' }, { name: 'Bo' }]],
  ['a;b\n1,5;2,5\n3,5;4,5', { take: 1, skip: '{{ 1 }}' }, [{ a: '3,5', b: '4,5' }]],
  ['"Unit\r\nprice",b\n"x\r\ny", z ', { trim: false }, [{ 'Unit price': 'x\ny', b: ' z ' }]],
  ['1,2\nTotal,2', { headerRow: 0, footerRows: 1 }, [{ A: '1', B: '2' }]],
  ['__proto__,b\n1,2', {}, JSON.parse('[{"__proto__":"1","b":"2"}]')],
])('%j with %j', async (content, config, rows) => {
  expect(await read(content, config)).toEqual(rows);
});

test.each([
  ['number', ['1.234,50 €', '1.234', '(7)', '12%', '3-', ''], [1234.5, 1234, -7, 0.12, -3, null]],
  ['number', ['$1,234.50', '1,234', '−1e3', "1'000"], [1234.5, 1234, -1000, 1000]],
  ['date', ['01/02/2026', '31/01/26 2:05 PM'], ['2026-02-01', '2026-01-31T14:05:00']],
  ['date', ['01/02/2026', '1/31/2026', '1.2.2026'], ['2026-01-02', '2026-01-31', '2026-02-01']],
  [
    'date',
    ['5-Mar-26', 'March 5, 2026', '2026-03-05 08:00+0100'],
    ['2026-03-05', '2026-03-05', '2026-03-05T08:00:00+01:00'],
  ],
  ['date', ['46086', '46086.5', 'n/a'], ['2026-03-05', '2026-03-05T12:00:00', null]],
  ['boolean', ['TRUE', 'no', '0'], [true, false, false]],
  ['number', ['1.234'], 'has "1.234" in row 2, column "x", which could be 1.234 or 1234. Set "decimalMark".'],
  ['number', ['1,5', '1.5'], 'has "1.5" in row 3, column "x", which is written unlike the rows above.'],
  [
    'number',
    ['1234567890123456789', '-99.999.999.999.999,99'],
    [new LongNumber('1234567890123456789'), new LongNumber('-99999999999999.99')],
  ],
  ['number', ['1 234,5', '12 34'], 'has "12 34" in row 3, column "x", which is not a number.'],
  [
    'date',
    ['20260305143000', '00000000', '/Date(1772668800000)/'],
    ['2026-03-05T14:30:00', null, '2026-03-05T00:00:00Z'],
  ],
  ['date', ['01/02/2026'], expect.stringContaining('could be 2026-02-01 or 2026-01-02. Set "dateOrder".')],
  ['date', ['2026-02-30'], 'has "2026-02-30" in row 2, column "x", which is not a date.'],
])('a %s column of %j', async (type, cells, expected) => {
  const rows = await read(`id;X\n${cells.map((cell) => `1;${cell}\n`).join('')}`, {
    columns: [{ name: 'x', type }],
  });
  expect(Array.isArray(rows) ? rows.map(({ x }) => x) : rows).toEqual(expected);
});

const OFFICE_97 = Buffer.from('d0cf11e0a1b11ae1', 'hex');

test.each([
  ['could be separated by commas or by semicolons. Set "delimiter".', 'a,b;c\n1,2;3'],
  ['could have its header in row 1 or in row 2. Set "headerRow".', 'price\n1,5\n2,5'],
  ['has more cells in row 3 than its header has names.', 'id,name\n1,Ann\n2,Doe, J\n3,Bo'],
  ['has a quote that is never closed in row 3.', 'a,b\n1,2\n3,"four\n5,6'],
  ['is encrypted.', Buffer.concat([OFFICE_97, Buffer.from('EncryptedPackage', 'utf16le')])],
  ['is in the format of Office 97–2003.', OFFICE_97],
  [
    'has "Total" in row 4, which is not the sum of the rows above.',
    'supplier,due\nBP,70\nShell,20\nTotal,45',
  ],
  ['is HTML or XML.', '<html><table>'],
  ['is empty.', ''],
  ['has a NUL byte in line 2', 'a,b\n1,\0'],
  ['is a PDF.', '%PDF-1.4'],
  ['is neither CSV nor XLSX', Buffer.from([1, 2, 0, 0, 255, 0, 3])],
  ['has 100,001 rows, and the limit is 100,000 a step.', `n\n${'1\n'.repeat(100_001)}`],
])('a file that %s', async (cause, content) => {
  expect(await read(content)).toMatch(cause);
});

describe('a workbook', async () => {
  const at = (iso, format) => ({ type: Date, value: new Date(iso), format });
  const data = [
    [null, 'Open orders'],
    [],
    [null, 'sku', 'qty', 'due', 'seen', 'rush'],
    [
      null,
      '007',
      0.1 + 0.2,
      at('2026-03-05', 'dd/mm/yyyy'),
      at('2026-03-05T08:30Z', 'dd/mm/yyyy hh:mm'),
      true,
    ],
    [],
    [null, 8],
  ];
  const book = await writeWorkbook([
    { sheet: 'Cover', data: [['Printed on Monday']] },
    { sheet: 'Orders', data },
  ]).toBuffer();

  test('gives its first sheet with a table, with numbers as numbers and dates as dates', async () => {
    expect(await read(book, { columns: [{ name: 'sku' }] })).toEqual([
      { sku: '007', qty: 0.3, due: '2026-03-05', seen: '2026-03-05T08:30:00', rush: true },
      { sku: '8', qty: null, due: null, seen: null, rush: null },
    ]);
  });

  test('that lacks the sheet, or is cut short, says so', async () => {
    expect(await read(book, { sheet: 'May' })).toBe(
      'has no sheet "May". Set "sheet" to one of "Cover", "Orders".',
    );
    expect(await read(book.subarray(0, 900))).toBe('is a damaged workbook, or was cut short.');
  });

  test('with one cell in its farthest corner is stopped by the memory limit', async () => {
    const parts = unzipSync(book);
    const corner = '<row r="1048576"><c r="XFD1048576"><v>1</v></c></row></sheetData>';
    parts['xl/worksheets/sheet2.xml'] = Buffer.from(
      String(Buffer.from(parts['xl/worksheets/sheet2.xml'])).replace('</sheetData>', corner),
    );
    const call = {
      module: 'nodes/core/files/table/read-table.ts',
      input: { content: zipSync(parts) },
      fileName: 'a.xlsx',
    };
    await expect(
      runIsolated({ ...call, memoryBytes: 250 * 2 ** 20, signal: new AbortController().signal }),
    ).rejects.toThrow('The file "a.xlsx" needs more memory than the limit of 250 MB.');
  });

  test('that unpacks to far more than its size is refused unread', async () => {
    const bomb = Buffer.from(zipSync({ ...unzipSync(book), 'xl/last.xml': randomBytes(300_000) }));
    bomb.writeUInt32LE(250 * 2 ** 20, bomb.lastIndexOf('PK\x01\x02') + 24);
    expect(await read(bomb)).toBe('unpacks to more than the limit of 200 MB.');
  });
});
