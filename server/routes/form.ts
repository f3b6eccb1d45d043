import { awaitReply } from '@/domain/automation/runs/await-reply';
import type { Reply } from '@/domain/automation/runs/inline-run';
import { countSubmission, findForm, submitForm } from '@/domain/automation/triggers/forms';
import { promptly } from '@/domain/kit/promptly';
import { isObject } from '@/lib/json';
import { isNumeric } from '@/lib/long-number';
import { Refusal } from '@/model/errors';
import { type Exchange, whileCallerWaits } from '../kit/exchange';
import { sendJson, sendProblem } from '../kit/responses';
import { receiveInMemory } from '../webhook/receive-body';

// A person will not wait as long as a program does.
const MAX_WAIT_MS = 30_000;

/** A visitor is told only what the process's author wrote for them: no error, header or other value. */
function confirm({ response }: Exchange, reply: Reply | undefined, confirmation: string): void {
  const { status = 200, body } = reply?.answer ?? {};
  const text = typeof body === 'string' || isNumeric(body) ? String(body).trim() : '';
  if (status >= 400) sendProblem(response, 422, text || 'Your form was not accepted.', { received: true });
  else if (reply && !reply.answer && reply.status !== 'succeeded')
    sendProblem(response, 500, 'Your form was received, but could not be handled.', { received: true });
  else sendJson(response, 200, { confirmation: text || confirmation });
}

export async function answerForm(exchange: Exchange, [processId = '']: string[]): Promise<void> {
  const { platform } = exchange.web;
  const { headers } = exchange.request;
  const form = await promptly(findForm(platform, processId));
  if (!form) throw new Refusal('NOT_FOUND', 'There is no form at this address.');
  await promptly(countSubmission(platform, form));
  await exchange.ticket.enter({ organizationId: form.version.organizationId });

  const { value: values, uploads } = await receiveInMemory(exchange);
  if (!isObject(values)) throw new Refusal('BAD_INPUT', 'The body must be a form, or a JSON object.');
  const accepted = await submitForm(platform, form, {
    values,
    uploads,
    key: headers['idempotency-key']?.toString(),
    revision: exchange.query.get('revision') ?? undefined,
  });

  const { organizationId, paused, process } = form.version;
  const reply =
    process.answers && !paused
      ? await whileCallerWaits(exchange, MAX_WAIT_MS, (signal) =>
          awaitReply(platform, organizationId, accepted, signal),
        )
      : undefined;
  confirm(exchange, reply, form.confirmation);
}
