import { findQueueReason } from '@/domain/automation/workers/queue-reason';
import { countBridges, NO_BRIDGE } from '@/domain/floor/transport/leases';
import { promptly } from '@/domain/kit/promptly';
import type { Exchange, WebContext } from '../kit/exchange';
import { sendJson, sendProblem } from '../kit/responses';

const RETRY_AFTER_SECONDS = 2;

export async function answerAlive({ response }: Exchange): Promise<void> {
  sendJson(response, 200, { status: 'alive' });
}

async function unavailableReasonOf({
  stopping,
  readyNeedsBridge,
  platform,
}: WebContext): Promise<string | undefined> {
  if (stopping.aborted) return 'The server is stopping.';
  if (readyNeedsBridge && (await countBridges(platform)) === 0) return NO_BRIDGE;
  return findQueueReason(platform);
}

export async function answerReady({ web, response }: Exchange): Promise<void> {
  const unavailableReason = await promptly(unavailableReasonOf(web));
  if (!unavailableReason) return sendJson(response, 200, { status: 'ready' });
  response.setHeader('retry-after', RETRY_AFTER_SECONDS);
  sendProblem(response, 503, unavailableReason);
}
