import { readdirSync, readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { formatProblem } from '@/model/problem';
import { NODE_DEFINITIONS } from '@/nodes/definitions';
import { gives, graph, single } from '@/testing/graph';
import { runFile } from '@/testing/memory';
import { reviewProcess } from './compile-process';

const review = (file) => reviewProcess(file, NODE_DEFINITIONS);
const says = (message) => ['log', { message }];
const LOG = ['log'];
const LEAVING = "No edge can enter or leave a body; go on from its owner's done port.";

test.for(
  [
    [[], 'The process file: must be an object, not a list of 0.'],
    [
      { ...single('log'), format: 2 },
      'format: must be 1, the only format that this version of Millrace reads.',
    ],
    [{ ...single('log'), nodes: Array(501).fill(0) }, 'nodes: holds more than the limit of 500 nodes.'],
    [
      { ...single('log'), nodes: [{ id: 'it', type: 'log' }] },
      'The process has no trigger; add one, such as trigger.webhook.',
    ],
    [
      graph({ a: ['trigger.manual'], b: ['trigger.webhook'] }, []),
      'Node "b": A process has one trigger, and "a" is already it.',
    ],
    [graph({ start: LOG }, []), 'Node "start": Two nodes have this id.'],
    [single('htpp'), 'Node "it", type: There is no node type "htpp"; did you mean "http"?'],
    [
      graph(
        {
          rows: ['loop', { items: [], concurrency: 100 }],
          cells: ['loop', { items: [], concurrency: 100 }],
          a: LOG,
        },
        ['start > rows:each > cells:each > a'],
      ),
      'Node "cells", config.concurrency: With this and the loops around it, 10,102 steps could be open at once, which is over the limit of 5,000; lower it.',
    ],
    [single('http'), 'Node "it", config.url: is required.'],
    [single('if'), 'Node "it", config.when: is required.'],
    [single('log', { mesage: '' }), 'Node "it", config: has no setting called "mesage".'],
    [
      single('if', { when: { all: [{ left: 1, op: 'greaterThen', right: 2 }] } }),
      'Node "it", config.when.all[0].op: cannot be "greaterThen"; did you mean "greaterThan"?',
    ],
    [
      single('log', {}, { retry: { maxAttempts: 11 } }),
      'Node "it", settings.retry.maxAttempts: must be at most 10.',
    ],
    [
      graph({ check: ['if', { when: 'true' }], a: LOG }, ['start > check > a']),
      'Node "check", edges[1]: It has no port "out" for the edge to "a"; its ports are true, false.',
    ],
    [
      graph({ a: LOG, b: LOG }, ['start > a:error > b']),
      'Node "a", edges[1]: It has no port "error" for the edge to "b"; set its onError to "port" to give it one.',
    ],
    [graph({ ship: LOG }, ['start > shop']), 'edges[0]: There is no node "shop"; did you mean "ship"?'],
    [
      graph({ a: LOG, b: LOG, c: LOG }, ['start > a > b > c > a']),
      'Node "a": The edges form a cycle (a → b → c → a); use a loop node to repeat steps.',
    ],
    [
      graph({ guard: ['try'], a: LOG, after: LOG }, ['start > guard:try > a > after', 'guard:done > after']),
      `Node "after": It is reached from the try body of "guard" and from outside any body. ${LEAVING}`,
    ],
    [
      graph({ both: ['parallel'], a: LOG, b: LOG, c: LOG }, [
        'start > both:branch > a > c',
        'both:branch > b > c',
      ]),
      `Node "c": It is reached from branch "a" of "both" and from branch "b" of "both". ${LEAVING}`,
    ],
    [
      graph({ a: LOG, b: says('Hello\n{{ $node["a"] }}') }, ['start > a', 'start > b']),
      'Node "b", config.message, line 2, column 10: The node "a" is not upstream of this one; did you mean "start"?',
    ],
    [
      graph({ each: ['loop', { items: [] }], a: LOG, b: says('{{ output("a") }}') }, [
        'start > each:each > a',
        'each:done > b',
      ]),
      'Node "b", config.message, line 1, column 11: The node "a" is not upstream of this one; did you mean "each"?',
    ],
    [
      single(...says('{{ $item }}')),
      'Node "it", config.message, line 1, column 4: $item exists only inside a loop.',
    ],
    [
      single(...says('{{ $execution.orgId }}')),
      'Node "it", config.message, line 1, column 15: $execution has no orgId any more; write $execution.organizationId.',
    ],
    [
      single('subprocess', { process: 'A', passCredentials: true }),
      'Node "it", config: has no setting called "passCredentials".',
    ],
    [
      single(...says('{{ $error }}')),
      'Node "it", config.message, line 1, column 4: $error exists only in a catch body or after an error port.',
    ],
    [
      graph({ pause: ['wait', { seconds: 1 }] }, ['start > pause'], { mode: 'express' }),
      'Node "pause": An express process cannot wait; set the mode to "durable" or remove this node.',
    ],
  ].map((row) => row.toReversed()),
)('publishing says: %s', ([message, file]) => {
  expect(review(file).problems.map(formatProblem)).toEqual([message]);
});

test.for([...NODE_DEFINITIONS.values()])('the example of $type publishes', ({ type, example, nature }) => {
  expect(
    review(nature === 'trigger' ? graph({ it: [type, example] }, []) : single(type, example)).problems,
  ).toEqual([]);
});

test.for(readdirSync('examples'))('examples/%s publishes', (name) => {
  expect(review(JSON.parse(readFileSync(`examples/${name}`, 'utf8')))).toMatchObject({
    problems: [],
    warnings: [],
  });
});

test('only a process with effects or waits needs Temporal, unless it opts out', () => {
  const calling = (settings) =>
    graph({ it: ['http', { url: 'https://example.com' }] }, ['start > it'], settings);
  const files = [single('log'), calling(), calling({ mode: 'express' }), single('wait', { seconds: 1 })];
  expect(files.map((file) => review(file).process.mode)).toEqual(['pure', 'durable', 'express', 'durable']);
});

test('a node that nothing leads to is a warning, and holds no join up', async () => {
  const file = graph({ stray: ['fail', { message: 'ran' }], join: LOG }, ['start > join', 'stray > join']);
  expect(review(file).warnings).toMatchObject([{ node: 'stray' }]);
  expect((await runFile(file, { n: 1 })).output).toEqual({ n: 1 });
});

test('a disabled node passes its input on, even with an unfinished config, and a label names a node', async () => {
  const file = graph(
    {
      call: ['http'],
      guard: ['try'],
      boom: ['fail', { message: 'ran' }],
      end: gives({ n: '{{ $node["The call"].n + n }}' }),
    },
    ['start > call > guard:done > end', 'guard:try > boom'],
  );
  Object.assign(file.nodes[1], { disabled: true, label: 'The call' });
  file.nodes[2].disabled = true;
  expect((await runFile(file, { n: 2 })).output).toEqual({ n: 4 });
});

// There are 2^150 ways through, so this ends only if nothing walks them.
test('150 diamonds in a row are checked and run', async () => {
  const nodes = { join0: LOG };
  const edges = ['start > join0'];
  for (let n = 1; n <= 150; n += 1) {
    Object.assign(nodes, {
      [`left${n}`]: LOG,
      [`right${n}`]: LOG,
      [`join${n}`]: gives({ n: `{{ left${n}.n + 1 }}` }),
    });
    edges.push(`join${n - 1} > left${n} > join${n}`, `join${n - 1} > right${n} > join${n}`);
  }
  expect((await runFile(graph(nodes, edges), { n: 0 })).output).toEqual({ n: 150 });
});
