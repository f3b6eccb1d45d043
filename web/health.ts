import { findObstacle } from '@/domain/operations/health';
import type { Exchange } from './exchange';
import { sendJson, sendProblem } from './responses';

export async function answerAlive({ response }: Exchange): Promise<void> {
  sendJson(response, 200, { status: 'alive' });
}

export async function answerReady({ site, response }: Exchange): Promise<void> {
  const obstacle = site.stopping.aborted ? 'The server is stopping.' : await findObstacle(site.platform);
  if (obstacle) sendProblem(response, 503, obstacle);
  else sendJson(response, 200, { status: 'ready' });
}
