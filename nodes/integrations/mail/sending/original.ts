import { z } from 'zod';
import { describe, type Json } from '@/lib/json';
import { StepError } from '@/model/errors';
import type { Evaluator } from '@/model/evaluator';
import type { RequestContext } from '@/model/node-runner';
import { inField } from '@/nodes/kit/in-field';
import { type Address, isSameAddress } from '../message/address';
import { type Envelope, messageIdsIn, mustNotBeAnswered } from '../reading/envelope';
import type { MailFinder, StoredMail } from '../reading/mailbox';
import type { SendOptions } from './fields';

/** The mail that a reply answers. */
export type Original = Pick<
  Envelope,
  'from' | 'replyTo' | 'to' | 'cc' | 'subject' | 'messageId' | 'references'
> & {
  /** The mailbox that got it, if that is not the one that replies. */
  receivedBy?: string | undefined;
};

const TRIGGER = '{{ $trigger }}';

const addresses = z.array(z.string()).default([]);
const putOut = z.object({
  id: z.string().nullish(),
  thread_id: z.string().nullish(),
  sender: z.string(),
  sender_name: z.string().default(''),
  recipients: addresses,
  cc: addresses,
  reply_to: addresses,
  subject: z.string().default(''),
  receiving_account: z.string().nullish(),
  message_id: z.string().nullish(),
  references: z.array(z.string()).default([]),
  is_auto_reply: z.boolean().default(false),
});

function wouldLoop(): StepError {
  return new StepError(
    'MAIL_LOOP',
    'The mail is an auto-reply, a bounce or the mail of a process, so it is not answered.',
  );
}

function notFound(message: string): StepError {
  return new StepError('MAIL_NOT_FOUND', message);
}

function unnamed(list: string[]): Address[] {
  return list.map((address) => ({ name: '', address }));
}

/** From a mail as a trigger or `email.parse` put it out. Undefined for a new mail. */
export function givenOriginal({
  config,
  evaluate,
}: RequestContext<SendOptions & { original?: Json | undefined }>): Original | undefined {
  if (config.replyMode === 'new') return undefined;
  const { data: mail } = putOut.safeParse(
    inField('original', () => evaluate.value(config.original ?? TRIGGER)),
  );
  if (!mail)
    throw notFound(
      'There is no mail to answer: give "original" the output of a mail trigger or of email.parse.',
    );
  if (mail.is_auto_reply) throw wouldLoop();
  return {
    from: { name: mail.sender_name, address: mail.sender },
    replyTo: unnamed(mail.reply_to),
    to: unnamed(mail.recipients),
    cc: unnamed(mail.cc),
    subject: mail.subject,
    messageId: messageIdsIn(mail.message_id ?? '')[0] ?? null,
    references: messageIdsIn(mail.references.join(' ')),
    receivedBy: mail.receiving_account ?? undefined,
  };
}

/** A field that is set must give an id. Falling back to the trigger's mail could answer the wrong person. */
function idIn(evaluate: Evaluator, field: string, template: string | undefined): string | undefined {
  if (!template) return undefined;
  const id = inField(field, () => evaluate.text(template)).trim();
  if (!id) throw notFound(`Field "${field}": it is empty, so there is no mail to answer.`);
  return id;
}

/** Which mail of the replying mailbox a reply answers. Without an id, it is the thread's latest from outside. */
export type OriginalRef = { emailId: string } | { threadId: string };

/** In a thread it is the mail that started the run, if one did. Undefined for a new mail. */
export function originalRefOf({
  config,
  evaluate,
}: RequestContext<SendOptions & { emailId?: string | undefined; threadId?: string | undefined }>):
  | OriginalRef
  | undefined {
  if (config.replyMode === 'new') return undefined;
  const trigger = putOut.safeParse(evaluate.value(TRIGGER)).data;
  const threadId = idIn(evaluate, 'threadId', config.threadId);
  const isTriggersThread = threadId === undefined || threadId === trigger?.thread_id;
  const emailId = idIn(evaluate, 'emailId', config.emailId) ?? (isTriggersThread ? trigger?.id : undefined);
  if (emailId) return { emailId };
  if (threadId) return { threadId };
  throw notFound('No mail started this run, so a reply needs "emailId" or "threadId".');
}

export async function storedOriginal(
  ref: OriginalRef,
  mailbox: MailFinder & { address: string },
): Promise<StoredMail> {
  if ('emailId' in ref) {
    const { emailId: id } = ref;
    const mail = await mailbox.find(id);
    if (!mail) throw notFound(`The mailbox ${mailbox.address} has no mail with the id ${describe(id)}.`);
    if (mustNotBeAnswered(mail.envelope)) throw wouldLoop();
    return mail;
  }
  const { threadId } = ref;
  const latest = (await mailbox.thread(threadId)).findLast(
    ({ envelope }) => !mustNotBeAnswered(envelope) && !isSameAddress(envelope.from.address, mailbox.address),
  );
  if (latest) return latest;
  throw notFound(
    `The mailbox ${mailbox.address} has no mail from anyone else in the thread ${describe(threadId)}.`,
  );
}
