import type { JsonObject } from '@/lib/json';
import type { SendContext } from '@/model/node-runner';
import { messageIdOf, STEP_HEADER, stepMarkOf } from '../message/own-mail';
import { type OutgoingFile, readable } from './attachments';
import type { Draft } from './draft';
import type { SendOptions } from './fields';
import { everyAddress } from './recipients';

/** A mail that is ready for any provider. Nothing in it can break out of its header. */
export interface Outgoing extends Omit<Draft, 'attachments'> {
  /** The same on every attempt at the step, as is the Message-ID that is made of it. */
  stepMark: string;
  messageId: string;
  isImportant: boolean;
  /** All headers but those of addresses, the subject and the Message-ID. */
  headers: Record<string, string>;
  attachments: OutgoingFile[];
}

export function outgoingOf(context: SendContext<SendOptions>, draft: Draft, sender: string): Outgoing {
  const { replyMode, markImportant } = context.config;
  const { references, attachments } = draft;
  const stepMark = stepMarkOf(context.stepKey);
  const answered = references.at(-1);
  return {
    ...draft,
    stepMark,
    messageId: messageIdOf(stepMark, sender),
    isImportant: markImportant,
    headers: {
      [STEP_HEADER]: stepMark,
      'Auto-Submitted': replyMode === 'new' ? 'auto-generated' : 'auto-replied',
      'X-Auto-Response-Suppress': 'OOF, AutoReply',
      ...(answered && { 'In-Reply-To': answered, References: references.join(' ') }),
      ...(markImportant && { Importance: 'high', 'X-Priority': '1' }),
    },
    attachments: attachments.map((file) => readable(file, context)),
  };
}

export const ALREADY_SENT = 'An earlier attempt had sent this mail, so it was not sent again.';

/** Without ids of the provider's own, a mail and its thread are known by Message-IDs. */
export function sentOutput(
  provider: string,
  mail: Outgoing,
  {
    id = mail.messageId,
    threadId = mail.references[0] ?? mail.messageId,
  }: { id?: string | undefined; threadId?: string | null } = {},
): JsonObject {
  const recipients = everyAddress(mail);
  return { message_id: id, thread_id: threadId, provider, success: true, recipients, subject: mail.subject };
}
