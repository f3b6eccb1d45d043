import { answerByLink, type Reply } from '@/domain/automation/approvals/answering';
import { isListOrObject, isObject, type Json } from '@/lib/json';
import { Refusal } from '@/model/errors';
import { callerOf } from '../kit/callers';
import type { Exchange } from '../kit/exchange';
import { sendJson } from '../kit/responses';
import { receiveInMemory } from '../webhook/receive-body';

const APPROVES = /^(true|yes|1|approved?)$/i;
const REJECTS = /^(false|no|0|reject(ed)?)$/i;

function approves(given: Json): boolean | undefined {
  const word = isListOrObject(given) ? '' : String(given).trim();
  return APPROVES.test(word) || (REJECTS.test(word) ? false : undefined);
}

function replyIn(body: Json): Reply {
  const { approve: flag, decision, comment, values, ...others } = isObject(body) ? body : {};
  const said = [flag, decision].filter((given) => given !== undefined).map(approves);
  const [approve] = said;
  if (approve === undefined || said.some((each) => each !== approve))
    throw new Refusal(
      'BAD_INPUT',
      'Nothing was decided. Send { "approve": true } or { "approve": false } as JSON, or approve=true or approve=false as a form.',
    );
  // The answer's own schema checks the comment.
  return { approve, comment: comment as Reply['comment'], values: values ?? others };
}

/** A program's answer to an approval, sent to the link at which a person gets its page. */
export async function answerApprovalLink(exchange: Exchange, [token = '']: string[]): Promise<void> {
  const caller = await callerOf(exchange);
  if (caller) await exchange.ticket.enter(caller);
  else exchange.ticket.enterAsVisitor();
  const reply = replyIn((await receiveInMemory(exchange)).value);
  const { answer } = await answerByLink(exchange.web.platform, caller, token, reply);
  sendJson(exchange.response, 200, answer);
}
