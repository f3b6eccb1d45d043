import { describe, expect, test } from 'vitest';
import { readJson } from '@/formats/parse-json';
import { readNumber } from '@/lib/long-number';
import { startTarget } from '@/testing/http-target';
import { runFile, singletons } from '@/testing/memory';
import { oneNode } from '@/testing/one-node';
import { runCode } from './run-code';

const node = oneNode('code');
const PATIENT = { timeoutSeconds: 170 };

function sandbox(language) {
  const run = (code, input = {}, more = {}) =>
    runCode({
      singletons,
      organizationId: 'organization-1',
      language,
      code,
      input,
      signal: new AbortController().signal,
      ...more,
    });
  return {
    run,
    failure: (code, input = {}) => run(code, input).then(expect.unreachable, ({ message }) => message),
    async logs(code) {
      const lines = [];
      await run(code, {}, { log: (level, message) => lines.push(`${level} ${message}`) });
      return lines;
    },
  };
}
const js = sandbox('javascript');
const python = sandbox('python');

describe.each([
  {
    language: 'javascript',
    sum: 'console.log("lines", input.length)\nreturn items.reduce((sum, item) => sum + item.json.qty, 0)',
    forEver: 'console.log("begun"); for (;;) {}',
    eat: 'const all = []; for (;;) all.push(new Uint8Array(2e7))',
    recurse: 'const f = () => f() + 1; return f()',
    chatter: 'for (let i = 0; i < 1000; i++) console.log("x".repeat(20000))',
    huge: 'return "x".repeat(11 * 1024 * 1024)',
    leave: 'globalThis.kept = 1; Array.prototype.kept = 1; JSON.stringify = null',
    find: 'return typeof kept !== "undefined" || "kept" in []',
    random: 'return Math.random()',
    outside: [
      'return require("fs").readFileSync(input.file, "utf8")',
      'return (await import("node:fs")).readFileSync(input.file, "utf8")',
      'return process.env.PATH',
      'return Deno.env.get("PATH")',
      'return await fetch(input.url)',
    ],
  },
  {
    language: 'python',
    sum: 'print("lines", len(input_data))\nreturn sum(item["json"]["qty"] for item in items)',
    forEver: 'print("begun")\nwhile True: pass',
    eat: 'kept = []\nfor i in range(9): kept.append(bytearray(20_000_000))\nwhile True: kept.append({"at": len(kept)})',
    recurse: 'def f(): return f() + 1\nreturn f()',
    chatter: 'for i in range(1000): print("x" * 20000)',
    huge: 'return "x" * 11 * 1024 * 1024',
    leave: 'import builtins, math, os\nbuiltins.kept = math.kept = 1\nos.environ["kept"] = "1"',
    find: 'import builtins, math, os\nreturn hasattr(builtins, "kept") or hasattr(math, "kept") or "kept" in os.environ',
    random: 'import random\nreturn random.random()',
    outside: [
      'return open(input["file"]).read()',
      'open("/tmp/kept", "w").write("x")',
      'import os\nreturn os.environ["PATH"]',
      'import os\nassert os.system("true") == 0',
      'import js\nreturn js.Deno.env.get("PATH")',
      'import urllib.request\nreturn urllib.request.urlopen(input["url"], timeout=1).status',
    ],
  },
])('$language', ({ language, ...code }) => {
  const { run, failure, logs } = sandbox(language);

  test('sums the lines of an order, and logs', async () => {
    const { output, steps } = await node.run({ language, code: code.sum }, [{ qty: 2 }, { qty: 3 }], PATIENT);
    expect(output).toBe(5);
    expect(Object.values(steps).flatMap((step) => step.logs)).toMatchObject([
      { level: 'info', message: 'lines 2' },
    ]);
  });

  test('its starter passes any value on intact', async () => {
    const input = {
      name: 'O\'Brien"; --',
      odd: 'a\u0000b\ud800 é 😀\n',
      id: '1234567890123456789',
      list: [0.1, false, null],
    };
    expect(await node.output({ language }, input)).toEqual(input);
  });

  test('long numbers pass with every digit, as numbers', async () => {
    const text =
      '{"id":1234567890123456789,"as text":"1234567890123456789","all":[-99999999999999.99,0.12345678901234567890123456789012345]}';
    expect(JSON.stringify(await run('return input', readJson(text)))).toBe(text);
  });

  test('code is not a template, and may come with a BOM and CRLF', async () => {
    expect(await node.output({ language, code: '\uFEFF\r\nreturn "{{ é"\r\n' })).toBe('{{ é');
  });

  test('a step finds nothing of the one before, and draws other random numbers', async () => {
    expect(await run(code.leave)).toBeNull();
    expect(await run(code.find)).toBe(false);
    expect(await run(code.random)).not.toBe(await run(code.random));
  });

  test('it reaches no file, environment or server', async () => {
    await using target = await startTarget();
    for (const attempt of code.outside)
      await expect(run(attempt, { file: import.meta.filename, url: target.url })).rejects.toMatchObject({
        code: 'CODE',
      });
    expect(target.calls).toEqual([]);
  });

  test('logs, output, recursion and memory are bounded', async () => {
    const lines = await logs(code.chatter);
    expect([lines.length, lines[0].length, lines.at(-1)]).toEqual([
      200,
      10_005,
      'warn Only the first 199 lines are kept.',
    ]);
    expect(await failure(code.huge)).toMatch('larger than the limit of 10 MB');
    expect(await failure(code.recurse)).toMatch(/stack overflow|too deeply|RecursionError/);
    expect(await failure(code.eat)).toBe('The code needed more than its memory limit of 256 MB.');
  });

  test('an endless loop has logged, and ends when its step does', async () => {
    const step = new AbortController();
    const log = (_level, message) => step.abort(new Error(message));
    await expect(run(code.forEver, {}, { signal: step.signal, log })).rejects.toThrow('begun');
    expect(await run('return 1')).toBe(1);
  });
});

test.each([
  [js, 'const a = 1;\n\nreturn input.order.id', "Line 3: TypeError: cannot read property 'id' of undefined."],
  [js, 'function f() {\n  throw new Error("No stock");\n}\nawait f()', 'Line 2: Error: No stock.'],
  [js, 'const a = 1;\nconst = 2;\nreturn a', /^Line 2: SyntaxError/],
  [js, 'if (input) {\n  return 1\n', /^Line 2: SyntaxError/],
  [js, '\nJSON.parse("{")', /^Line 2: SyntaxError/],
  [js, 'throw { sku: 7 }', 'The code threw {"sku":7}.'],
  [js, 'return { total: 0 / 0 }', 'TypeError: The result has NaN in "total", which JSON cannot hold.'],
  [js, 'return { due: new Date("31.03.2027") }', 'The result has an invalid date in "due"'],
  [js, 'return [new ArrayBuffer(2)]', 'The result has bytes in "0"'],
  [js, 'return Map.groupBy([1, 2], (dock) => ({ dock }))', 'The result has a Map whose keys are objects'],
  [js, 'await new Promise(() => {})', 'The code awaits a promise that never settles.'],
  [python, 'def f():\n    return input["order"]\n\nreturn f()', "Line 2: KeyError: 'order'."],
  [python, 'a = 1\nif a\n    return a', "Line 2: SyntaxError: expected ':'."],
  [python, 'import json\njson.loads("{")', /^Line 2: JSONDecodeError/],
  [python, 'import sys\nsys.exit(3)', 'Line 2: SystemExit: 3.'],
  [python, 'return b"x"', 'TypeError: The result has a value of type bytes, which JSON cannot hold.'],
])('a fault names its line and cause: %#', async ({ failure }, code, message) => {
  expect(await failure(code)).toMatch(message);
});

test('values that JSON lacks come back in their plain form', async () => {
  const plain = ['2026-03-01T08:00:00', [1], readNumber('12345678901234567890')];
  expect(
    await js.run('const items = [new Date(0), new Set([1]), 12345678901234567890n]; return items'),
  ).toEqual(plain.with(0, '1970-01-01T00:00:00.000Z'));
  const code =
    'from datetime import *\nimport decimal\nreturn datetime(2026, 3, 1, 8), {1}, 12345678901234567890, decimal.Decimal("0.10")';
  expect(await python.run(code)).toEqual([...plain, '0.10']);
});

describe('computing with long numbers', () => {
  const input = readJson('{"id":9007199254740993,"price":99999999999999.99}');

  test.each([
    [
      js,
      'return [input.id + 1n, 5n, [input.id, input.price].join(" ")]',
      '[9007199254740994,5,"9007199254740993 99999999999999.99"]',
    ],
    [js, 'return JSON.parse(JSON.stringify(input))', '{"id":"9007199254740993","price":"99999999999999.99"}'],
    [
      js,
      'return new Map([["a", new Set([input.id, input.price])]])',
      '{"a":[9007199254740993,99999999999999.99]}',
    ],
    [python, 'return [input["id"] + 1, f"{input["price"]}"]', '[9007199254740994,"99999999999999.99"]'],
    [
      python,
      'p = input["price"]\nreturn [p - 0.01, sum([p, p]), round(1.19 * p, 2), p > 5.5]',
      '[99999999999999.98,199999999999999.98,118999999999999.99,true]',
    ],
  ])('is exact: %#', async ({ run }, code, json) => {
    expect(JSON.stringify(await run(code, input))).toBe(json);
  });

  test('or fails, in JavaScript, where it would round', async () => {
    expect(await js.failure('return input.price + 1', input)).toMatch(
      'Line 1: TypeError: 99999999999999.99 has more digits',
    );
    expect(await js.failure('return input.id + 1', input)).toMatch(/^Line 1: TypeError: .*bigint/i);
  });
});

test('an iterator, an error and a pattern do not come back empty', async () => {
  const code =
    'return [new Map([["a", 1]]).values(), (function* () { yield 2 })(), new RangeError("Late"), /a/g]';
  expect(await js.run(code)).toEqual([[1], [2], { name: 'RangeError', message: 'Late' }, '/a/g']);
});

test('Python behaves as a script does', async () => {
  const code = `
from dataclasses import dataclass
from fractions import Fraction
import time
time.sleep(0.001)
count: int = 0
input = input["lines"]

@dataclass
class Line:
    sku: str

def read(sku):
    global count
    count += 1
    return Line(sku)

return [read(sku) for sku in input], count, str(Fraction(2, 4))`;
  expect(await python.run(code, { lines: ['a'] })).toEqual([[{ sku: 'a' }], 1, '1/2']);
});

test("one organization's endless loops hold up no other's code, and run out of time", async () => {
  const cancel = new AbortController();
  const heavy = { organizationId: 'heavy', signal: cancel.signal };
  const loops = Array.from({ length: 20 }, () => js.run('for (;;) {}', {}, heavy).catch(() => 'stopped'));
  expect(await js.run('return 1')).toBe(1);
  cancel.abort();
  expect(new Set(await Promise.all(loops))).toEqual(new Set(['stopped']));
  await expect(js.run('for (;;) {}', {}, { timeoutMs: 100 })).rejects.toThrow(
    'The code ran past its time limit of 0.1 s.',
  );
});

describe('ports', () => {
  const ports = ['approved', 'rejected', 'audit'];

  test('each gets its own value, and one that is nil gets none', async () => {
    const file = {
      format: 1,
      name: 'Approval',
      nodes: [
        { id: 'start', type: 'trigger.manual' },
        {
          id: 'decide',
          type: 'code',
          config: { ports, code: 'return { audit: 0, rejected: null, approved: input }' },
        },
        ...ports.map((id) => ({ id, type: 'log' })),
      ],
      edges: [{ from: 'start', to: 'decide' }, ...ports.map((port) => ({ from: 'decide', port, to: port }))],
    };
    expect((await runFile(file, { id: 7 })).output).toEqual({ approved: { id: 7 }, audit: 0 });
  });

  test('a result that fits none says so', async () => {
    expect(await node.failure({ ports, code: 'return { aproved: 1 }' })).toMatch(
      'returned "aproved", which is none of its ports',
    );
    expect(await node.failure({ ports, code: 'return 1' })).toMatch(
      'must return an object keyed by its ports',
    );
    expect(node.problems({ ports: ['a', 'a'] }).join()).toMatch('must not name a port twice');
  });
});
