import type { Plan } from '@/engine/flow/plan';
import type { Needs } from '@/expression/check';
import type { NodeDefinition } from '@/model/node-definition';
import type { ProcessFile } from '@/model/process-file';
import type { Source } from '@/model/step';
import type { Policy } from './policy';

/** A node whose type is known and whose config is valid. */
export interface ResolvedNode {
  id: string;
  label: string | undefined;
  definition: NodeDefinition;
  config: unknown;
  disabled: boolean;
  policy: Policy;
  /** Whether a step may be taken again though it may have had its effect, by its settings or else its definition. */
  mayRepeat: boolean;
  /** Undefined for a disabled node with an unfinished config, whose ports cannot be known. */
  ports: string[] | undefined;
}

export interface Body {
  /** Undefined for the process's own top level. */
  owner: GraphNode | undefined;
  port: string;
  /** Each node comes after those that send to it. */
  nodes: GraphNode[];
}

/** A node that the trigger leads to. */
export interface GraphNode extends ResolvedNode {
  incoming: Source[];
  /** No edge leads on from it within its body, so its output is the body's result. */
  isEnd: boolean;
  body: Body;
  bodies: Body[];
  /** The loops around it, outermost first. */
  loops: GraphNode[];
}

export interface CompiledNode extends GraphNode {
  /** The ids of the nodes that its expressions may name, by id and by label. */
  upstream: ReadonlyMap<string, string>;
  needs: Needs;
  /** Set while this process knows the node's expressions to be heavy. */
  heavyUntil?: number;
}

export interface CompiledProcess {
  file: ProcessFile;
  nodes: ReadonlyMap<string, CompiledNode>;
  trigger: CompiledNode;
  plan: Plan;
  /** `pure` is stored only at its end, `express` also at its start, and `durable` also before each effect. */
  mode: 'pure' | 'express' | 'durable';
  /** A webhook waits for its answer. */
  answers: boolean;
}

/** The bodies that a node stands in, innermost first, without the top level. */
export function bodiesAround(node: GraphNode): (Body & { owner: GraphNode })[] {
  const bodies: (Body & { owner: GraphNode })[] = [];
  for (let { body } = node; body.owner; body = body.owner.body) bodies.push({ ...body, owner: body.owner });
  return bodies;
}
