import type { LoopProgress } from '@/model/step';
import { runConcurrently } from './concurrently';
import type { OwnerEnding } from './host';
import type { Owner } from './position';

// A restarted run goes through at most about this many finished steps of a loop again, however long it is.
const STEPS_BETWEEN_SAVES = 50;

export async function runLoop(owner: Owner, progress: LoopProgress | null): Promise<OwnerEnding> {
  const { id, bodies, concurrency, position } = owner;
  const { run, path } = position;
  const [body] = bodies;
  if (!body || !progress) return { ending: { state: 'done', spentMs: position.spentMs } };

  const { total } = progress;
  const toResume = [...progress.open];
  const open = new Set(progress.open);
  let { next } = progress;
  let savedAt = run.stepsTaken;

  const ending = await runConcurrently(position, {
    concurrency: Math.min(concurrency, total),
    take: () => toResume.shift() ?? (next < total ? next++ : undefined),
    async run(index, slot) {
      open.add(index);
      const pass = await owner.runBody(body, { ...slot, path: [...path, index] });
      if (pass.state !== 'done') return pass;
      open.delete(index);
      if (run.stepsTaken - savedAt >= STEPS_BETWEEN_SAVES) {
        savedAt = run.stepsTaken;
        await run.host.saveProgress({ node: id, path }, { total, next, open: [...open] }, pass.spentMs);
      }
      return pass;
    },
  });
  return { ending };
}
