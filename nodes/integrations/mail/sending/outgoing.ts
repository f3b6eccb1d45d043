import type { JsonObject } from '@/lib/json';
import type { RunnerContext } from '@/model/node-runner';
import { inField } from '@/nodes/kit/in-field';
import { type Address, isAddress, isSameAddress } from '../message/address';
import { messageIdOf, STEP_HEADER, stepMarkOf } from '../message/own-mail';
import { shortened } from '../reading/envelope';
import { attachmentsOf, type OutgoingFile } from './attachments';
import { type Body, bodyOf } from './body';
import type { SendOptions } from './fields';
import type { Original } from './original';
import { addressField, distinct, everyAddress, oneLine, type Recipients } from './recipients';

/** A mail that is ready for any provider. Nothing in it can break out of its header. */
export interface Outgoing extends Recipients, Body {
  subject: string;
  /** The same on every attempt at the step, as is the Message-ID that is made of it. */
  stepMark: string;
  messageId: string;
  /** Ends in the mail that it answers. Empty for a new mail. */
  references: string[];
  isImportant: boolean;
  /** All headers but those of addresses, the subject and the Message-ID. */
  headers: Record<string, string>;
  attachments: OutgoingFile[];
}

interface Circumstances {
  sender: string;
  original: Original | undefined;
  attachmentLimitBytes: number;
}

const MAX_SUBJECT_LENGTH = 900;

function answered(original: Original | undefined, toAll: boolean, sender: string): Omit<Recipients, 'bcc'> {
  if (!original) return { to: [], cc: [] };
  const usable = (list: Address[]): Address[] =>
    list
      .filter(({ address }) => isAddress(address))
      .map(({ name, address }) => ({ name: oneLine(name), address }));
  const isOurs = ({ address }: Address): boolean =>
    [sender, original.receivedBy ?? sender].some((own) => isSameAddress(own, address));
  const others = (list: Address[]): Address[] => (toAll ? usable(list).filter((each) => !isOurs(each)) : []);
  const authors = usable(original.replyTo.length > 0 ? original.replyTo : [original.from]);
  return { to: [...authors, ...others(original.to)], cc: others(original.cc) };
}

function replySubject(original: Original | undefined): string {
  if (!original) return '';
  return /^re:/i.test(original.subject) ? original.subject : `Re: ${original.subject}`;
}

export async function outgoingOf(
  context: RunnerContext<SendOptions>,
  { sender, original, attachmentLimitBytes }: Circumstances,
): Promise<Outgoing> {
  const { config, evaluate, stepKey } = context;
  const { to, cc } = answered(original, config.replyMode === 'reply_all', sender);
  const subject = inField('subject', () => evaluate.text(config.subject ?? '')) || replySubject(original);
  const stepMark = stepMarkOf(stepKey);
  const references = original?.messageId ? shortened([...original.references, original.messageId]) : [];
  return {
    ...distinct({
      to: [...to, ...addressField(evaluate, 'to', config.to)],
      cc: [...cc, ...addressField(evaluate, 'cc', config.cc)],
      bcc: addressField(evaluate, 'bcc', config.bcc),
    }),
    ...(await bodyOf(evaluate, config)),
    subject: oneLine(subject).slice(0, MAX_SUBJECT_LENGTH).toWellFormed(),
    stepMark,
    messageId: messageIdOf(stepMark, sender),
    references,
    isImportant: config.markImportant,
    headers: {
      [STEP_HEADER]: stepMark,
      'Auto-Submitted': original ? 'auto-replied' : 'auto-generated',
      'X-Auto-Response-Suppress': 'OOF, AutoReply',
      ...(original?.messageId && { 'In-Reply-To': original.messageId, References: references.join(' ') }),
      ...(config.markImportant && { Importance: 'high', 'X-Priority': '1' }),
    },
    attachments: await attachmentsOf(context, attachmentLimitBytes),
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
