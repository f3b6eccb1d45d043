import type { RequestContext } from '@/model/node-runner';
import type { FileHandle } from '@/model/run';
import { inField } from '@/nodes/kit/in-field';
import type { Recordable } from '@/nodes/kit/sender';
import { type Address, isAddress, isSameAddress } from '../message/address';
import { shortened } from '../reading/envelope';
import { attachmentsOf } from './attachments';
import { type Body, bodyOf } from './body';
import type { SendOptions } from './fields';
import { givenOriginal, type Original, type OriginalRef, originalRefOf } from './original';
import { addressField, distinct, oneLine, type Recipients, senderField } from './recipients';

/** A mail as its node has written it. */
export interface Draft extends Recipients, Body {
  subject: string;
  /** Ends in the mail that it answers. Empty for a new mail. */
  references: string[];
  attachments: FileHandle[];
}

const MAX_SUBJECT_LENGTH = 900;

function asSubject(text: string): string {
  return oneLine(text).slice(0, MAX_SUBJECT_LENGTH).toWellFormed();
}

async function draftOf(context: RequestContext<SendOptions>, attachmentLimitBytes: number): Promise<Draft> {
  const { config, evaluate } = context;
  const recipients = {
    to: addressField(evaluate, 'to', config.to),
    cc: addressField(evaluate, 'cc', config.cc),
    bcc: addressField(evaluate, 'bcc', config.bcc),
  };
  return {
    // A reply has more to come.
    ...(config.replyMode === 'new' ? distinct(recipients) : recipients),
    subject: asSubject(inField('subject', () => evaluate.text(config.subject ?? ''))),
    ...(await bodyOf(evaluate, config)),
    references: [],
    attachments: await attachmentsOf(context, attachmentLimitBytes),
  };
}

function answered(original: Original, toAll: boolean, sender: string): Omit<Recipients, 'bcc'> {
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

/** Adds what a reply takes from the mail that it answers. */
export function asReply(draft: Draft, original: Original, { replyMode }: SendOptions, sender: string): Draft {
  const { to, cc } = answered(original, replyMode === 'reply_all', sender);
  const { subject, messageId, references } = original;
  return {
    ...draft,
    ...distinct({ to: [...to, ...draft.to], cc: [...cc, ...draft.cc], bcc: draft.bcc }),
    subject: draft.subject || asSubject(/^re:/i.test(subject) ? subject : `Re: ${subject}`),
    references: messageId ? shortened([...references, messageId]) : [],
  };
}

/** The request of a node that names its sender, and is given the mail that it answers. */
export async function relayRequest(
  context: RequestContext<SendOptions & { from: string }>,
  attachmentLimitBytes: number,
): Promise<{ from: Address; draft: Draft }> {
  const from = senderField(context.evaluate, context.config.from);
  const original = givenOriginal(context);
  const draft = await draftOf(context, attachmentLimitBytes);
  return { from, draft: original ? asReply(draft, original, context.config, from.address) : draft };
}

/** The request of a node that sends from a mailbox, which alone knows its address and the mail that is answered. */
export async function mailboxRequest(
  context: RequestContext<SendOptions>,
  attachmentLimitBytes: number,
): Promise<{ answers: OriginalRef | undefined; draft: Draft }> {
  return { answers: originalRefOf(context), draft: await draftOf(context, attachmentLimitBytes) };
}

function written({ name, address }: Address): string {
  return name ? `${name} <${address}>` : address;
}

export function recordedMail(request: {
  from?: Address;
  answers?: OriginalRef | undefined;
  draft: Draft;
}): Recordable {
  const { from, answers } = request;
  const { to, cc, bcc, subject, text, html, references, attachments } = request.draft;
  return {
    from: from && written(from),
    to: to.map(written),
    cc: cc.map(written),
    bcc: bcc.map(written),
    inReplyTo: answers ?? references.at(-1),
    subject,
    text,
    html,
    attachments,
  };
}
