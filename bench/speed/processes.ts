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

export function withWait(echoUrl: string) {
  const call = ['http', { url: echoUrl }];
  return graph({ before: call, pause: ['wait', { seconds: 86_400 }], after: call }, [
    'start > before > pause > after',
  ]);
}
