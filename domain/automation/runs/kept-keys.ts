import { and, eq, gt, inArray, or, sql } from 'drizzle-orm';
import type { Queries } from '@/db/database';
import { steps } from '@/db/schema/runs';
import type { CompiledNode, CompiledProcess } from '@/engine/compile/graph/compiled';
import type { KeptKeys } from '@/model/run';
import { stepName } from '@/model/step';
import { httpNode } from '@/nodes/core/http/http';
import type { RetryPlan } from './retry-plan';
import type { RunRow } from './run-rows';
import { parsePath, type StepRow } from './step-rows';

// Not 408, which a gateway sends without knowing, nor 409, which says that a call with the key is under way.
const REFUSAL = /^HTTP_4(?!08|09)\d\d$/;

function usesKey({ definition, needs }: CompiledNode): boolean {
  return ['effect', 'pause'].includes(definition.nature) || needs.context.has('$execution');
}

/** The one request that the step sent was turned down. A server that remembers keys would replay that answer. */
function wasRefused(
  node: CompiledNode | undefined,
  { attempts, error, bookkeeping }: Pick<StepRow, 'attempts' | 'error' | 'bookkeeping'>,
): boolean {
  const sentOnce = attempts === 1 && !bookkeeping.interruptions && !bookkeeping.details?.redirected;
  return node?.definition.type === httpNode.type && sentOnce && REFUSAL.test(error?.code ?? '');
}

/**
 * The keys for a run that takes up the work of `earlier`. A step that may have had its effect keeps its key, whatever
 * answer it gets later. Only one that succeeded in a catch or finally body that runs anew is meant to act again.
 */
export async function keysToKeep(
  tx: Queries,
  earlier: Pick<RunRow, 'id' | 'keptKeys'>,
  process: CompiledProcess,
  { dropped }: RetryPlan,
): Promise<KeptKeys> {
  const { node, path, attempts, error, bookkeeping } = steps;
  const keyed = [...process.nodes.values()].filter(usesKey).map(({ id }) => id);
  const actsAgain = sql<boolean>`${steps.status} = 'succeeded' and ${or(...dropped) ?? sql`false`}`;
  const begun = await tx
    .select({ node, path, attempts, error, bookkeeping, actsAgain })
    .from(steps)
    .where(and(eq(steps.runId, earlier.id), inArray(node, keyed), gt(attempts, 0)));

  const kept = new Map(Object.entries(earlier.keptKeys ?? {}));
  for (const step of begun) {
    const name = stepName({ node: step.node, path: parsePath(step.path) });
    if (step.actsAgain) kept.delete(name);
    else if (!kept.has(name) && !wasRefused(process.nodes.get(step.node), step)) kept.set(name, earlier.id);
  }
  return Object.fromEntries(kept);
}
