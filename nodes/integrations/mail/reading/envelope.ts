import type { Email, Address as Listed } from 'postal-mime';
import type { Address } from '../message/address';
import { STEP_HEADER, stepMarkIn } from '../message/own-mail';
import { type HeaderReader, isAutoReply } from './auto-reply';

/** What a mail's headers say. */
export interface Envelope {
  from: Address;
  replyTo: Address[];
  to: Address[];
  cc: Address[];
  deliveredTo: string | undefined;
  subject: string;
  /** In milliseconds. */
  date: number | null;
  messageId: string | null;
  /** The Message-IDs of the mails before it in its thread, oldest first. */
  references: string[];
  isAutoReply: boolean;
  /** Set if a step of some process sent it. */
  stepMark: string | undefined;
}

export interface Header {
  name: string;
  value: string;
}

export const NOBODY: Address = { name: '', address: '' };

const MAX_REFERENCES = 50;

/** Only what is safe to write into a header again. */
export function messageIdsIn(text: string | undefined): string[] {
  return text?.match(/<[\x21-\x3b=\x3f-\x7e]{1,900}>/g) ?? [];
}

/** A long thread keeps its first mail, which names it, and its latest. */
export function shortened(references: string[]): string[] {
  return references.toSpliced(1, Math.max(0, references.length - MAX_REFERENCES));
}

export function headerReader(headers: Header[]): HeaderReader {
  return (wanted) => headers.find(({ name }) => name.toLowerCase() === wanted.toLowerCase())?.value.trim();
}

/** The part of an envelope that tells where a mail stands in a conversation. */
export function marksOf(
  header: HeaderReader,
  sender: string,
  givenId = header('message-id'),
): Pick<Envelope, 'messageId' | 'references' | 'isAutoReply' | 'stepMark'> {
  const messageId = messageIdsIn(givenId)[0] ?? messageIdsIn(`<${givenId ?? ''}>`)[0] ?? null;
  const earlier = [...messageIdsIn(header('references')), ...messageIdsIn(header('in-reply-to'))];
  return {
    messageId,
    references: shortened([...new Set(earlier)]),
    isAutoReply: isAutoReply(header, sender),
    stepMark: header(STEP_HEADER) ?? stepMarkIn(messageId),
  };
}

function addressesOf(listed: Listed[] = []): Address[] {
  return listed
    .flatMap((entry) => entry.group ?? entry)
    .flatMap(({ name, address }) => (address ? { name, address } : []));
}

export function envelopeOf(email: Email): Envelope {
  const header = headerReader(email.headers.map(({ key, value }) => ({ name: key, value })));
  const [from = NOBODY] = addressesOf([email.from ?? [], email.sender ?? []].flat());
  const date = Date.parse(email.date ?? '');
  return {
    from,
    replyTo: addressesOf(email.replyTo),
    to: addressesOf(email.to),
    cc: addressesOf(email.cc),
    deliveredTo: email.deliveredTo,
    subject: email.subject?.trim() ?? '',
    date: Number.isNaN(date) ? null : date,
    ...marksOf(header, from.address),
  };
}

/** From a mail's headers alone. Those that cannot be parsed say nothing, which leaves the mail to be reported whole. */
export async function readEnvelope(headers: Uint8Array | Header[]): Promise<Envelope> {
  const { default: PostalMime } = await import('postal-mime');
  const source = Array.isArray(headers)
    ? headers.map(({ name, value }) => `${name}: ${value.replace(/[\r\n]+/g, ' ')}\r\n`).join('')
    : headers;
  return envelopeOf(
    await PostalMime.parse(source).catch(() => ({ headers: [], headerLines: [], attachments: [] })),
  );
}

export function threadRootOf({ references, messageId }: Envelope): string | null {
  return references[0] ?? messageId;
}

export function mustNotBeAnswered({ isAutoReply: isAutomatic, stepMark }: Envelope): boolean {
  return isAutomatic || stepMark !== undefined;
}
