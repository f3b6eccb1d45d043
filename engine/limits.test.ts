import { expect, test } from 'vitest';
import { gives, graph, single } from '@/testing/graph';
import { runFile } from '@/testing/memory';

const SIX_MEGABYTES = 'x'.repeat(6 * 2 ** 20);
const looping = (body) =>
  graph({ each: ['loop', { items: '{{ $input }}' }], body }, ['start > each:each > body']);

test.for([
  [
    'a list of over 100,000 items',
    looping(['log']),
    Array(100_001).fill(0),
    'each',
    'Field "items": A list of 100,001 items is over the limit of 100,000.',
  ],
  [
    'a loop over something else',
    looping(['log']),
    'A-1',
    'each',
    'Field "items": Expected a list, but got "A-1".',
  ],
  [
    'an output of over 10 MB',
    single(...gives({ a: '{{ $input }}', b: '{{ $input }}' })),
    SIX_MEGABYTES,
    'it',
    'The output is larger than the limit of 10 MB a step.',
  ],
  [
    "a loop's results of over 10 MB",
    looping(['log']),
    [SIX_MEGABYTES, SIX_MEGABYTES],
    'each',
    'The output is larger than the limit of 10 MB a step.',
  ],
  [
    'a wait of over a year',
    single('wait', { seconds: '{{ $input }}' }),
    4e7,
    'it',
    'Field "seconds": A wait of 463 days is over the limit of a year (366 days).',
  ],
])('%s fails its step, and names the limit', async ([, file, input, node, message]) => {
  expect((await runFile(file, input)).error).toMatchObject({ node, message });
});

test('an input of over 10 MB may still be passed on, and cut down', async () => {
  const file = graph({ check: ['if', { when: 'true' }], size: gives({ n: '{{ len($input) }}' }) }, [
    'start > check:true > size',
  ]);
  expect((await runFile(file, [SIX_MEGABYTES, SIX_MEGABYTES])).output).toEqual({ n: 2 });
});

test('a run in memory that outgrows its limit fails, and no try can hide that', async () => {
  const file = graph(
    {
      each: ['loop', { items: Array(60).fill(0) }],
      guard: ['try'],
      big: gives({ text: '{{ $trigger }}' }),
      small: gives({}),
      caught: ['log'],
    },
    ['start > each:each > guard:try > big > small', 'guard:catch > caught'],
  );
  expect((await runFile(file, SIX_MEGABYTES)).error).toMatchObject({
    code: 'RUN_TOO_LARGE',
    message: expect.stringContaining('256 MB'),
  });
});

test('a large value counts once against that limit, however often it is passed on or assigned', async () => {
  const chain = Array.from({ length: 50 }, (_, index) => [
    `n${index}`,
    ['variable', { name: 'kept', value: '{{ $input }}' }],
  ]);
  const file = graph(Object.fromEntries(chain), [`start > ${chain.map(([id]) => id).join(' > ')}`]);
  for (const input of [SIX_MEGABYTES, { text: SIX_MEGABYTES }]) {
    const { status, steps } = await runFile(file, input);
    expect(status).toBe('succeeded');
    expect(steps.n0.assigns).toBeNull();
  }
});

test('variables count against that limit', async () => {
  const chain = Array.from({ length: 50 }, (_, index) => [
    `n${index}`,
    ['variable', { name: `v${index}`, value: `${index}{{ $input }}` }],
  ]);
  const file = graph(Object.fromEntries(chain), [`start > ${chain.map(([id]) => id).join(' > ')}`]);
  expect((await runFile(file, SIX_MEGABYTES)).error).toMatchObject({ code: 'RUN_TOO_LARGE' });
});
