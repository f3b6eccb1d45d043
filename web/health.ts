import { countBridges, NO_BRIDGE } from '@/domain/devices/transport/leases';
import { findObstacle } from '@/domain/operations/health';
import type { Exchange, Site } from './exchange';
import { sendJson, sendProblem } from './responses';

export async function answerAlive({ response }: Exchange): Promise<void> {
  sendJson(response, 200, { status: 'alive' });
}

async function obstacleOf({ stopping, readyNeedsBridge, platform }: Site): Promise<string | undefined> {
  if (stopping.aborted) return 'The server is stopping.';
  if (readyNeedsBridge && (await countBridges(platform)) === 0) return NO_BRIDGE;
  return findObstacle(platform);
}

export async function answerReady({ site, response }: Exchange): Promise<void> {
  const obstacle = await obstacleOf(site);
  if (obstacle) sendProblem(response, 503, obstacle);
  else sendJson(response, 200, { status: 'ready' });
}
