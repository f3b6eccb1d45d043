import type { Source } from '@/model/step';
import { leadsIntoBody } from '../graph/bodies';
import type { GraphNode } from '../graph/compiled';

/** When a node runs or an edge delivers. Each event, such as a node taking a port, is a bit, as many pairs are compared. */
export interface Condition {
  /** It holds exactly when all of these happen. */
  needs: bigint;
  /** None of these can happen with it. */
  rulesOut: bigint;
}

const ALWAYS: Condition = { needs: 0n, rulesOut: 0n };

/** How one of several senders' values can arrive. */
export interface Arrival {
  /** As the only one, and so as it is. */
  alone: boolean;
  /** With another, and so under its sender's id. */
  keyed: boolean;
}

function onwardPorts(node: GraphNode): string[] {
  return node.ports?.filter((port) => !leadsIntoBody(node, port)) ?? [];
}

function takesOnePort({ ports, definition, config }: GraphNode): boolean {
  return ports !== undefined && !definition.choosesPortsFreely?.(config);
}

/** For each of several senders, by their conditions. Where the graph does not tell, it allows for both ways. */
export function arrivalsOf(conditions: Condition[]): Arrival[] {
  return conditions.map(({ needs, rulesOut }, index) => ({
    alone: !conditions.some((other, at) => at !== index && (other.needs & needs) === other.needs),
    keyed: conditions.some((other, at) => at !== index && (other.needs & rulesOut) === 0n),
  }));
}

export class Conditions {
  private readonly ofNodes = new Map<string, Condition>();
  private readonly bits = new Map<string, bigint>();
  /** For a port of a node that takes exactly one: all of that node's ports. */
  private readonly choices = new Map<bigint, bigint>();

  /** `nodes` must be in flow order. */
  constructor(private readonly nodes: ReadonlyMap<string, GraphNode>) {
    for (const { id, incoming } of nodes.values()) {
      const conditions = incoming.map((source) => this.ofEdge(source));
      this.ofNodes.set(id, conditions.length > 0 ? this.eitherOf(id, conditions) : ALWAYS);
    }
  }

  ofNode(id: string): Condition {
    return this.ofNodes.get(id) ?? ALWAYS;
  }

  ofEdge({ from, port }: Source): Condition {
    const sender = this.nodes.get(from) as GraphNode;
    const { needs, rulesOut } = this.ofNode(from);
    const ports = onwardPorts(sender);
    if (leadsIntoBody(sender, port) || (takesOnePort(sender) && ports.length === 1))
      return { needs, rulesOut };
    const taken = this.bitOf(`${from} takes ${port}`);
    if (takesOnePort(sender) && !this.choices.has(taken))
      this.choices.set(
        taken,
        ports.reduce((all, each) => all | this.bitOf(`${from} takes ${each}`), taken),
      );
    return { needs: needs | taken, rulesOut: rulesOut | ((this.choices.get(taken) ?? taken) ^ taken) };
  }

  private bitOf(event: string): bigint {
    if (!this.bits.has(event)) this.bits.set(event, 1n << BigInt(this.bits.size));
    return this.bits.get(event) as bigint;
  }

  private eitherOf(id: string, conditions: Condition[]): Condition {
    const common = conditions.reduce((a, b) => ({
      needs: a.needs & b.needs,
      rulesOut: a.rulesOut & b.rulesOut,
    }));
    const further = conditions.map(({ needs }) => needs ^ common.needs);
    if (further.includes(0n)) return common;
    // Branches that leave by every port of one node are, together, as sure as that node is.
    const ports = further.filter((needs) => this.choices.has(needs));
    const taken = ports.reduce((all, port) => all | port, 0n);
    if (ports.some((port) => ((this.choices.get(port) as bigint) & ~taken) === 0n)) return common;
    return { ...common, needs: common.needs | this.bitOf(`${id} runs`) };
  }
}
