import { Graph, layout } from '@dagrejs/dagre';
import type { ProcessFile } from '@/model/process-file';

export const NODE_SIZE = { width: 208, height: 52 };

export interface Point {
  x: number;
  y: number;
}

/** Top to bottom. A node keeps its own position if it has one. */
export function layOut({ nodes, edges }: ProcessFile): Map<string, Point> {
  const graph = new Graph().setGraph({ rankdir: 'TB', nodesep: 28, ranksep: 52 });
  // Ids are prefixed, since dagre keeps them as the keys of plain objects.
  for (const { id } of nodes) graph.setNode(`_${id}`, { ...NODE_SIZE });
  for (const { from, to } of edges.toReversed()) {
    if (graph.hasNode(`_${from}`) && graph.hasNode(`_${to}`)) graph.setEdge(`_${from}`, `_${to}`, {});
  }
  if (nodes.some(({ position }) => !position)) layout(graph);

  return new Map(
    nodes.map(({ id, position }) => {
      const { x = 0, y = 0 } = graph.node(`_${id}`);
      return [id, position ?? { x: x - NODE_SIZE.width / 2, y: y - NODE_SIZE.height / 2 }];
    }),
  );
}
