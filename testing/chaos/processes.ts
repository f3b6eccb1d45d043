import { gives, graph } from '../graph';

export const SIZES = [1, 2, 3];
export const DEVICE_KINDS = ['device', 'expressDevice'];
/** These end in a step that is not safe to repeat. */
export const UNSAFE_KINDS = ['insert', 'mail'];
export const KINDS = [
  ...['logic', 'express', 'call', 'wait', 'loop', 'catch', 'failure', 'retry', 'subprocess', 'limited'],
  ...DEVICE_KINDS,
  ...UNSAFE_KINDS,
];

export const DEFINITION = { name: 'chaos-sensor', events: DEVICE_KINDS.map((name) => ({ name })) };

export const DATABASE = 'Ledger';
export const MAIL_SERVER = 'Mail';

const CHILD = 'child';
const EXPRESS = { mode: 'express' };
const RESULT = { label: '{{ $trigger.label }}', got: '{{ data }}' };

/** The process of each kind of trial, and the one that `subprocess` calls. A trial's input is its label and size. */
export function processFiles(targetUrl: string) {
  // The address names the step, so that the target can tell when one repeats.
  const call = (node: string, { path = '', query = '', settings = {} } = {}) => ({
    [node]: [
      'http',
      { url: `${targetUrl}/{{ $trigger.label }}/${node}/${path}?run={{ $execution.id }}${query}` },
      { timeoutSeconds: 120, ...settings },
    ],
  });
  const answer = ['respond', { body: RESULT }];
  const pause = ['wait', { seconds: '{{ $trigger.size }}' }];
  const twoCalls = { ...call('first'), ...call('second') };
  const onEvent = (event, settings) =>
    graph({ read: ['trigger.device', { event }], ...twoCalls }, ['read > first > second'], settings);

  // The smallest stays in the process that accepted it, and the others go to Temporal first.
  const unsafe = (type, config) =>
    graph(
      {
        small: ['if', { when: '{{ size == 1 }}' }],
        pause: ['wait', { seconds: 0.05 }],
        send: [type, config, { timeoutSeconds: 120 }],
      },
      ['start > small:true > send', 'small:false > pause > send'],
    );

  const files = {
    logic: graph({ twice: gives({ data: '{{ size * 2 }}' }), answer }, ['start > twice > answer']),
    express: graph({ ...twoCalls, answer }, ['start > first > second > answer'], EXPRESS),
    call: graph({ ...twoCalls, answer }, ['start > first > second > answer']),
    wait: graph({ ...twoCalls, pause }, ['start > first > pause > second']),
    loop: graph(
      {
        each: ['loop', { items: '{{ filter([1, 2, 3, 4, 5], # <= size + 2) }}', concurrency: 2 }],
        ...call('pass', { path: '{{ $index }}' }),
        // A pass that was counted twice, or not at all, shows in the total.
        count: ['variable', { name: 'total', value: '{{ (variables.total ?? 0) + $item }}' }],
        keep: gives(RESULT),
        sum: gives({ passes: '{{ $input }}', total: '{{ variables.total }}' }),
      },
      ['start > each:each > pass > count > keep', 'each:done > sum'],
    ),
    catch: graph(
      {
        guard: ['try'],
        ...call('risky', { query: '&status={{ $trigger.size == 1 ? 200 : 409 }}' }),
        ...call('mend'),
        ...call('tidy'),
        result: gives(RESULT),
      },
      ['start > guard:try > risky', 'guard:catch > mend', 'guard:finally > tidy', 'guard:done > result'],
    ),
    failure: graph(
      { guard: ['try'], ...twoCalls, stop: ['fail', { message: 'No stock for {{ $trigger.label }}.' }] },
      ['start > guard:try > first > stop', 'guard:finally > second'],
    ),
    retry: graph(call('flaky', { query: '&busyAtFirst', settings: { retry: { initialDelayMs: 500 } } }), [
      'start > flaky',
    ]),
    subprocess: graph(
      { ...call('first'), inner: ['subprocess', { process: CHILD, inputMapping: '{{ $trigger }}' }] },
      ['start > first > inner'],
    ),
    [CHILD]: graph({ pause, ...call('within') }, ['start > pause > within']),
    limited: graph(twoCalls, ['start > first > second'], { maxConcurrentRuns: 3 }),
    insert: unsafe('sql', {
      connection: DATABASE,
      query: 'INSERT INTO entries SELECT {{ $trigger.label }} FROM pg_sleep(0.2)',
      returns: 'affected',
    }),
    mail: unsafe('smtp.send', {
      connection: MAIL_SERVER,
      from: 'dock@example.com',
      to: 'buyer@example.com',
      subject: '{{ $trigger.label }}',
      body: 'It left today.',
    }),
    device: onEvent('device'),
    expressDevice: onEvent('expressDevice', EXPRESS),
  };
  return Object.entries(files).map(([name, file]) => ({ ...file, name }));
}

/** The processes that have exactly one run for a trial. */
export function processesOf(kind: string): string[] {
  return kind === 'subprocess' ? [kind, CHILD] : [kind];
}
