import type { OwnerEnding } from './host';
import { runInLanes } from './lanes';
import type { Owner } from './place';
import type { PlanBody } from './plan';

export async function runParallel({ bodies, concurrency, place, runBody }: Owner): Promise<OwnerEnding> {
  let next = 0;
  const ending = await runInLanes(place, {
    lanes: Math.min(concurrency, bodies.length),
    take: () => (next < bodies.length ? next++ : undefined),
    run: (index, lane) => runBody(bodies[index] as PlanBody, lane),
  });
  return { ending };
}
