import type { JsonObject } from '@/lib/json';
import type { FileHandle } from '@/model/run';
import type { Address } from '../message/address';
import { mustNotBeAnswered } from './envelope';
import type { ReadingOptions } from './fields';
import type { Mail } from './read-mail';

/** What is known of a mail by where it lies, and not by what it says. */
export interface MailPlace {
  id: string | null;
  threadId: string | null;
  account: string | null;
  receivedAt: number | null;
}

function bare(addresses: Address[]): string[] {
  return addresses.map(({ address }) => address);
}

function inSeconds(time: number | null): number | null {
  return time === null ? null : Math.floor(time / 1000);
}

/** `files` are the mail's attachments once they have handles, in the same order. */
export function mailOutput(
  { envelope, body, html, attachments, problems }: Mail,
  { id, threadId, account, receivedAt }: MailPlace,
  files: FileHandle[],
  { separateAttachments }: ReadingOptions,
): JsonObject {
  const listed = files.map((file, index) => ({ ...file, inline: attachments[index]?.inline ?? false }));
  return {
    id,
    thread_id: threadId,
    sender: envelope.from.address,
    sender_name: envelope.from.name,
    recipients: bare(envelope.to),
    cc: bare(envelope.cc),
    reply_to: bare(envelope.replyTo),
    subject: envelope.subject,
    body,
    body_html: html,
    date: inSeconds(envelope.date ?? receivedAt),
    receiving_account: account,
    message_id: envelope.messageId,
    references: envelope.references,
    is_auto_reply: mustNotBeAnswered(envelope),
    ...(!separateAttachments && { attachments: listed }),
    problems,
  };
}

export function threadEntry(
  { envelope, body }: Pick<Mail, 'envelope' | 'body'>,
  receivedAt: number,
): JsonObject {
  const { subject, from, to, date } = envelope;
  return { subject, sender: from.address, recipients: bare(to), body, date: inSeconds(date ?? receivedAt) };
}
