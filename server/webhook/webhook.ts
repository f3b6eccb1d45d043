import type { Actor } from '@/domain/access/actor';
import { requirePublishedVersion } from '@/domain/automation/processes/queries';
import { bodyKindOf } from '@/domain/automation/processes/trigger-config';
import { Arrivals } from '@/domain/automation/runs/arrivals';
import { awaitReply } from '@/domain/automation/runs/await-reply';
import { checkedBody } from '@/domain/automation/schemas/webhook-body';
import { promptly } from '@/domain/kit/promptly';
import { Refusal, UNEXPECTED } from '@/model/errors';
import { type Exchange, whileCallerWaits } from '../kit/exchange';
import { sendJson, sendProblem } from '../kit/responses';
import { receiveBody } from './receive-body';
import { requestFactsOf } from './request-facts';
import { sendAnswer } from './send-answer';

const MAX_WAIT_MS = 120_000;

export async function answerWebhook(exchange: Exchange, actor: Actor, processId: string): Promise<void> {
  const { web, request, response } = exchange;
  const version = await promptly(requirePublishedVersion(web.platform, actor, processId));
  const { trigger, answers } = version.process;
  if (trigger.definition.type !== 'trigger.webhook') {
    throw new Refusal('NOT_FOUND', `This process has no webhook: its trigger is ${trigger.definition.type}.`);
  }

  await using arrivals = new Arrivals(web.platform, version);
  const value = await receiveBody(exchange, (file) => arrivals.store(file), bodyKindOf(version));
  const accepted = await arrivals.accept({
    type: 'webhook',
    isAwaited: true,
    value: checkedBody(version, value, request.headers['content-type']),
    request: requestFactsOf(exchange),
    dedupeKey: request.headers['idempotency-key']?.toString() || undefined,
  });
  const { runId } = accepted;
  response.setHeader('x-run-id', runId);

  const reply = answers
    ? await whileCallerWaits(exchange, MAX_WAIT_MS, (signal) =>
        awaitReply(web.platform, actor.organizationId, accepted, signal),
      )
    : undefined;
  if (reply?.answer) return sendAnswer(response, reply.answer);
  if (reply?.status === 'cancelled')
    return sendProblem(response, 500, 'The run was cancelled before it answered.', { runId });
  if (!reply?.error) return sendJson(response, 202, { runId });
  const { message, node, code } = reply.error;
  const reason = code === UNEXPECTED ? 'Millrace met a fault of its own.' : message;
  return sendProblem(response, 500, `The run failed at "${node}": ${reason}`, { runId, node, code });
}
