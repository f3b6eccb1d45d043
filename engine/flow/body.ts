import { ERROR_PORT } from '@/model/ports';
import type { Source, StepRef } from '@/model/step';
import { combineEndings } from './endings';
import type { Ending, Settled } from './host';
import type { PlanNode } from './plan';
import type { Position } from './position';

export type RunNode = (node: PlanNode, sources: Source[], position: Position) => Promise<Settled>;

/** What a node's successors learn of it. A skipped node is done, by no port. */
type Turn = Settled & { cause: StepRef | null };

/**
 * Runs nodes by the graph's rules: each waits until every incoming edge has delivered or cannot, then runs
 * once, or is skipped if none did. A failure cancels the rest. The body ends when all of it has stopped.
 */
export function runBody(nodes: PlanNode[], outer: Position, runNode: RunNode): Promise<Ending> {
  return outer.cancellation.within(async (cancellation) => {
    const turns = new Map<string, Promise<Turn>>();

    async function takeTurn(node: PlanNode): Promise<Turn> {
      const sources: Source[] = [];
      let { spentMs, cause } = outer;
      for (const source of node.incoming) {
        // The only sender outside the body is its owner, whose edge has delivered by entering it.
        const sender = await turns.get(source.from);
        if (sender && sender.state !== 'done') return { state: 'cancelled', spentMs, cause };
        spentMs = Math.max(spentMs, sender?.spentMs ?? 0);
        if (sender && !sender.ports.includes(source.port)) continue;
        sources.push(source);
        if (source.port === ERROR_PORT) cause = { node: source.from, path: outer.path };
        else if (sender && sender.cause !== outer.cause) cause = sender.cause;
      }
      const isTrigger = node.incoming.length === 0;
      if (sources.length === 0 && !isTrigger) return { state: 'done', ports: [], spentMs, cause };

      const settled = await runNode(node, sources, { ...outer, cancellation, spentMs, cause });
      if (settled.state === 'failed') cancellation.cancel();
      return { ...settled, cause };
    }

    for (const node of nodes) turns.set(node.id, takeTurn(node));
    return combineEndings(await Promise.all(turns.values()), outer.spentMs);
  });
}
