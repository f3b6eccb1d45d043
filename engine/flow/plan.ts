import type { OwnerKind } from '@/model/node-definition';
import type { Source } from '@/model/step';

/** A process's shape without its configs: all that a Temporal workflow gets to know of it. */
export interface PlanNode {
  id: string;
  incoming: Source[];
  /** Set for a node with an effect: the longest that one attempt may take. */
  effectTimeoutMs?: number;
  exclusive?: true;
  owns?: { kind: OwnerKind; concurrency: number; bodies: PlanBody[] };
}

export interface PlanBody {
  /** The owner's port that leads into it. */
  port: string;
  /** Each node comes after those that send to it. */
  nodes: PlanNode[];
}

export type Plan = PlanNode[];
