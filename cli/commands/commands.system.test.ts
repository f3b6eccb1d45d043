import { describe, test } from 'vitest';
import { single } from '@/testing/graph';
import { millrace } from '@/testing/installation';

const ORDER_TIER = 'testing/cases/processes/order-tier.json';

describe.concurrent('with no server', () => {
  test('eval prints a value, also from a file as Windows saves it', async ({ expect }) => {
    const input = Buffer.from('\uFEFF{"name": "Müller", "id": 9223372036854775807}\r\n', 'utf16le');
    const { stdout } = await millrace(['eval', '{{ [upper(name), id] }}', '--input', '-'], { input });
    expect(stdout).toBe('["MÜLLER",9223372036854775807]\n');
  });

  test('run prints the result', async ({ expect }) => {
    const result = await millrace(['run', ORDER_TIER, '--input', '-'], {
      input: '{"id":1,"qty":3,"price":19.5}',
    });
    expect(result).toEqual({ code: 0, stdout: '{"id":1,"total":58.5,"tier":"high"}\n', stderr: '' });
  });

  test('check gives a verdict for each file, and fails if one would not publish', async ({ expect }) => {
    const { code, stdout, stderr } = await millrace(['check', ORDER_TIER, '-'], {
      input: JSON.stringify(single('log', { message: '{{ uper(a) }}' })),
    });
    expect(code).toBe(1);
    expect(JSON.parse(stdout)).toMatchObject([
      { ok: true },
      { ok: false, problems: [{ node: 'it', line: 1, column: 4 }] },
    ]);
    expect(stderr).toBe(
      '-: Node "it", config.message, line 1, column 4: There is no function "uper"; did you mean "upper"?\n',
    );
  });

  test.for([
    [['run', 'absent.json'], '', 'Cannot read absent.json: there is no such file.'],
    [
      ['run', '-'],
      '{"format": 1,}',
      'Standard input is not valid JSON: expected double-quoted property name at line 1, column 14.',
    ],
    [
      ['run', '-'],
      JSON.stringify(single('fail', { message: 'Out of\nstock.' })),
      'The run failed at "it": Out of stock.',
    ],
    [['eval', '{{ 1 / 0 }}'], '', 'Cannot divide by zero (line 1, column 4 in `1 / 0`).'],
  ])('%j fails with one sentence', async ([args, input, sentence], { expect }) => {
    expect(await millrace(args, { input })).toEqual({ code: 1, stdout: '', stderr: `${sentence}\n` });
  });

  test.for([[[]], [['frobnicate']], [['eval']], [['start', '--port', 'eighty']], [['push', ORDER_TIER]]])(
    '%j is a wrong call',
    async ([args], { expect }) => {
      expect(await millrace(args, { env: { MILLRACE_KEY: undefined } })).toMatchObject({
        code: 2,
        stdout: '',
      });
    },
  );
});
