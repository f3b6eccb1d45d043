import { runConcurrently } from './concurrently';
import type { OwnerEnding } from './host';
import type { PlanBody } from './plan';
import type { Owner } from './position';

export async function runParallel({ bodies, concurrency, position, runBody }: Owner): Promise<OwnerEnding> {
  let next = 0;
  const ending = await runConcurrently(position, {
    concurrency: Math.min(concurrency, bodies.length),
    take: () => (next < bodies.length ? next++ : undefined),
    run: (index, slot) => runBody(bodies[index] as PlanBody, slot),
  });
  return { ending };
}
