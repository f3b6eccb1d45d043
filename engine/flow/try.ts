import { Cancellation } from './cancellation';
import { combineEndings } from './endings';
import type { Ending, OwnerEnding } from './host';
import type { Owner } from './position';

export async function runTry({ bodies, position, runBody }: Owner): Promise<OwnerEnding> {
  const [attempt, handler, cleanUp] = ['try', 'catch', 'finally'].map((port) =>
    bodies.find((body) => body.port === port),
  );

  let ending: Ending = attempt ? await runBody(attempt, {}) : { state: 'done', spentMs: position.spentMs };
  let caught = false;
  if (handler && ending.state === 'failed' && !ending.fatal) {
    caught = true;
    ending = await runBody(handler, { cause: ending.step, spentMs: ending.spentMs });
  }
  if (cleanUp) {
    const shielded = { cancellation: new Cancellation(), cleaningUp: true, spentMs: ending.spentMs };
    ending = combineEndings([await runBody(cleanUp, shielded), ending], ending.spentMs);
  }
  return { ending, caught };
}
