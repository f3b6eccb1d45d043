import { grouped, LIMITS } from '@/model/limits';
import type { OwnerConfig } from '@/model/node-definition';
import type { Problem } from '@/model/problem';
import type { GraphNode } from './graph/compiled';

function concurrencyOf({ config }: GraphNode): number {
  return (config as OwnerConfig).concurrency ?? 1;
}

function openPassesOf({ loops }: GraphNode): number {
  return loops.reduce((passes, loop) => passes * concurrencyOf(loop), 1);
}

/**
 * A workflow that starts afresh goes through the steps of every open pass again. They must fit in one Temporal
 * history, at up to six events each, or it would never get further than where it was.
 */
export function checkConcurrency(nodes: GraphNode[]): Problem[] {
  const openSteps = nodes.reduce((total, node) => total + openPassesOf(node), 0);
  if (openSteps <= LIMITS.openSteps) return [];
  const busiest = nodes.reduce((most, node) => (openPassesOf(node) > openPassesOf(most) ? node : most));
  const message = `With this and the loops around it, ${grouped(openSteps)} steps could be open at once, which is over the limit of ${grouped(LIMITS.openSteps)}; lower it.`;
  return [
    {
      node: busiest.loops.findLast((loop) => concurrencyOf(loop) > 1)?.id,
      field: 'config.concurrency',
      message,
    },
  ];
}
