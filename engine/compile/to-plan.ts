import { LIMITS } from '@/model/limits';
import type { OwnerConfig } from '@/model/node-definition';
import type { PlanNode } from '../flow/plan';
import type { GraphNode } from './graph/compiled';

export function toPlanNode({
  id,
  incoming,
  definition,
  config,
  disabled,
  policy,
  bodies,
}: GraphNode): PlanNode {
  const node: PlanNode = { id, incoming };
  if (disabled) return node;
  if (definition.nature === 'effect') node.effectTimeoutMs = policy.timeoutMs;
  if (definition.exclusive) node.exclusive = true;
  if (definition.owns) {
    node.owns = {
      kind: definition.owns,
      concurrency: (config as OwnerConfig).concurrency ?? LIMITS.nodes,
      bodies: bodies.map(({ port, nodes }) => ({ port, nodes: nodes.map(toPlanNode) })),
    };
  }
  return node;
}
