import { acceptWithFiles } from '@/domain/files/accept-with-files';
import type { Actor } from '@/domain/identity/actor';
import { requirePublishedVersion } from '@/domain/processes/queries';
import { awaitReply } from '@/domain/runs/await-reply';
import { bodyKindOf } from '@/domain/triggers/configs';
import { Refusal } from '@/model/errors';
import { type Exchange, whileCallerWaits } from '../exchange';
import { readBody } from '../read-body';
import { sendJson, sendProblem } from '../responses';
import { decodeBody } from './decode-body';
import { requestFactsOf } from './request-facts';
import { sendAnswer } from './send-answer';

const LONGEST_WAIT_MS = 120_000;

export async function answerWebhook(exchange: Exchange, actor: Actor, processId: string): Promise<void> {
  const { site, request, response } = exchange;
  const version = await requirePublishedVersion(site.platform, actor, processId);
  const { trigger, answers } = version.process;
  if (trigger.definition.type !== 'trigger.webhook') {
    throw new Refusal('NOT_FOUND', `This process has no webhook: its trigger is ${trigger.definition.type}.`);
  }

  const { value, uploads } = await decodeBody(await readBody(exchange), request.headers, bodyKindOf(version));
  const accepted = await acceptWithFiles(
    site.platform,
    version,
    {
      type: 'webhook',
      value,
      request: requestFactsOf(exchange),
      dedupeKey: request.headers['idempotency-key']?.toString() || undefined,
    },
    uploads,
  );
  const { runId } = accepted;
  response.setHeader('x-run-id', runId);

  const reply = answers
    ? await whileCallerWaits(exchange, LONGEST_WAIT_MS, (signal) =>
        awaitReply(site.platform, actor.organizationId, accepted, signal),
      )
    : undefined;
  if (reply?.answer) return sendAnswer(response, reply.answer);
  if (reply?.status === 'cancelled')
    return sendProblem(response, 500, 'The run was cancelled before it answered.', { runId });
  if (!reply?.error) return sendJson(response, 202, { runId });
  const { message, node, code } = reply.error;
  return sendProblem(response, 500, `The run failed at "${node}": ${message}`, { runId, node, code });
}
