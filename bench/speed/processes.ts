import { readFileSync } from 'node:fs';
import { graph } from '@/testing/graph';

export const LOGIC = JSON.parse(
  readFileSync(new URL('../../examples/order-tier.json', import.meta.url), 'utf8'),
);

function posting(url: string) {
  return { method: 'POST', url, body: "{{ pick($input, 'id', 'total', 'tier') }}" };
}

/** As `LOGIC`, but the answer is what the echo server makes of it. */
export function withCall(echoUrl: string, mode: string) {
  const nodes = LOGIC.nodes.filter(({ id }) => id !== 'answer');
  const edges = LOGIC.edges.map((edge) => (edge.to === 'answer' ? { ...edge, to: 'call' } : edge));
  return {
    format: 1,
    name: `Call, ${mode}`,
    settings: { mode },
    nodes: [
      ...nodes,
      { id: 'call', type: 'http', config: posting(echoUrl) },
      { id: 'answer', type: 'respond', config: { body: '{{ data }}' } },
    ],
    edges: [...edges, { from: 'call', to: 'answer' }],
  };
}

/** As a durable `withCall`, with a wait between its call and its answer that a run reaches if `when` holds. */
export function withWaitIf(echoUrl: string, when: string) {
  const file = withCall(echoUrl, 'durable');
  return {
    ...file,
    name: `Call, and wait if ${when}`,
    nodes: [
      ...file.nodes.filter(({ id }) => id !== 'answer'),
      { id: 'check', type: 'if', config: { when } },
      { id: 'pause', type: 'wait', config: { seconds: 1 } },
      { id: 'again', type: 'http', config: { method: 'POST', url: echoUrl, body: '{{ data }}' } },
      { id: 'answer', type: 'respond', config: { body: '{{ data }}' } },
    ],
    edges: [
      ...file.edges.map((edge) => (edge.to === 'answer' ? { ...edge, to: 'check' } : edge)),
      { from: 'check', port: 'true', to: 'pause' },
      { from: 'pause', to: 'again' },
      { from: 'again', to: 'answer' },
      { from: 'check', port: 'false', to: 'answer' },
    ],
  };
}

export function withWait(echoUrl: string) {
  const call = ['http', { url: echoUrl }];
  return graph({ before: call, pause: ['wait', { seconds: 86_400 }], after: call }, [
    'start > before > pause > after',
  ]);
}
