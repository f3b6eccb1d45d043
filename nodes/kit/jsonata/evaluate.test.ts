import { describe, expect, test } from 'vitest';
import { readJson } from '@/formats/parse-json';
import { singletons } from '@/testing/memory';
import { oneNode } from '@/testing/one-node';
import { evaluateJsonata } from './evaluate';

const FOREVER = '($spin := function() { $spin() }; $spin())';
const PATIENT_MS = 170_000;
const evaluate = (source, input = {}, timeoutMs = PATIENT_MS) =>
  evaluateJsonata(
    source,
    input,
    { services: { singletons }, organizationId: 'ours', signal: new AbortController().signal },
    timeoutMs,
  );

test.each([
  ['$sum(lines.(qty * price))', 7],
  ['lines[qty > 1].{"n": qty}', { n: 2 }],
  ['gone', null],
  ['$base64encode("a") & $match("ab", /b/).match', 'YQ==b'],
])('%s gives %j', async (jsonata, result) => {
  const lines = [
    { qty: 2, price: 3 },
    { qty: 1, price: 1 },
  ];
  expect(await oneNode('transform').output({ jsonata }, { lines })).toEqual(result);
});

test.each([
  ['1 + "a"', 'must evaluate to a number (line 1, column 3).'],
  ['$error("No stock")', 'No stock'],
  ['{"f": $sum}', 'The result has a function in it.'],
  ['1 / 0', 'The result is not a finite number.'],
  ['[1..11].$pad("", 1000000)', 'limit of 10 MB a step'],
])('%s fails', async (source, message) => {
  await expect(evaluate(source)).rejects.toThrow(message);
});

describe('long numbers', () => {
  const ORDER =
    '{"id":1234567890123456789,"price":99999999999999.99,"share":0.30000000000000004,"lines":[{"of":1234567890123456788,"qty":1},{"of":1234567890123456789,"qty":2}]}';

  test.each([
    ['$', ORDER],
    ['$ ~> |$|{}|', ORDER],
    ['lines.of', '[1234567890123456788,1234567890123456789]'],
    ['lines[of = $$.id].qty', '2'],
    ['$count($distinct([id, lines.of]))', '2'],
    ['id ? id & " " & $string(price) : "none"', '"1234567890123456789 99999999999999.99"'],
    ['$string(id) = "1234567890123456789"', 'true'],
    ['lines{$string(of): qty}', '{"1234567890123456788":1,"1234567890123456789":2}'],
  ])('%s keeps every digit', async (source, json) => {
    expect(JSON.stringify(await evaluate(source, readJson(ORDER)))).toBe(json);
  });

  test('$number reads what a double holds, and refuses what is no number', async () => {
    const texts = ['0.30000000000000004', '-0012.500', '1e30', '0x1F', true, 7];
    expect(await evaluate('$.$number()', texts)).toEqual([0.30000000000000004, -12.5, 1e30, 31, 1, 7]);
    await expect(evaluate('$number("")', {})).rejects.toThrow('Unable to cast value to a number');
  });

  test('a large double passes too', async () => {
    expect(JSON.stringify(await evaluate('[a, b * 2]', { a: 1e20, b: 1e30 }))).toBe(
      '[100000000000000000000,2e+30]',
    );
  });

  test.each([
    'price + 1',
    '5 < price',
    '-price',
    '$sum(lines.of)',
    '$round(price)',
    '$number(id)',
    'lines^(of)',
    '$number($string(id))',
    '$number($string(price))',
    '$number("1234567890123456789") = $number("1234567890123456788")',
    '$string($number("0x20000000000001"))',
    '9007199254740991 + 2',
    'id = 1234567890123456789',
  ])('%s fails rather than round', async (source) => {
    await expect(evaluate(source, readJson(ORDER))).rejects.toThrow(/more digits than JSONata|would round/);
  });
});

test.each([FOREVER, '$contains($pad("", 60, "a") & "!", /^(a+)+$/)'])(
  '%s is stopped at the time limit',
  async (source) => {
    await expect(evaluate(source, {}, 100)).rejects.toThrow('JSONata ran past its time limit of 0.1 s.');
  },
);

test('one huge allocation fails its step and harms nothing else', async () => {
  const huge = '($s := $reduce([1..28], function($a, $b) { $a & $a }, "a"); $lowercase($uppercase($s)) = $s)';
  await expect(evaluate(huge)).rejects.toThrow('JSONata needed more than its memory limit of 256 MB.');
  expect(await evaluate('1 + 1')).toBe(2);
});

test('nothing is left over for the next expression', async () => {
  await evaluate(
    '($x := 1; $sum := 2; $clone := function($v) { $v }; {"f": $max} ~> |f|{"implementation": 0}|; 1)',
  ).catch(() => null);
  expect(await evaluate('[$exists($x), $sum([1]), $max([2])]')).toEqual([false, 1, 2]);
});

test("stuck calls hold up no other organization's, and once aborted make room for their own", async () => {
  const controller = new AbortController();
  const { signal } = controller;
  const stuck = Array.from({ length: 6 }, () =>
    evaluateJsonata(FOREVER, {}, { services: { singletons }, organizationId: 'ours', signal }, PATIENT_MS),
  );
  const next = evaluate('"next"');
  expect(
    await evaluateJsonata('1 + 1', {}, { services: { singletons }, organizationId: 'theirs', signal }),
  ).toBe(2);
  controller.abort(new Error('Given up.'));
  expect((await Promise.allSettled(stuck)).map(({ reason }) => reason.message)).toEqual(
    Array(6).fill('Given up.'),
  );
  expect(await next).toBe('next');
});

test("the node's own timeout ends it too", async () => {
  const { error } = await oneNode('transform').run({ jsonata: FOREVER }, {}, { timeoutSeconds: 1 });
  expect(error).toMatchObject({ code: 'TIMEOUT', message: 'The step timed out after 1 s.' });
});
