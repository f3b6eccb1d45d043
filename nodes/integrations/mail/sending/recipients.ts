import { describe, type Json } from '@/lib/json';
import { StepError } from '@/model/errors';
import type { Evaluator } from '@/model/evaluator';
import { LIMITS } from '@/model/limits';
import { inField } from '@/nodes/kit/in-field';
import { type Address, isAddress } from '../message/address';

export interface Recipients {
  to: Address[];
  cc: Address[];
  bcc: Address[];
}

const MAX_LIST_LENGTH = 100_000;
/** Up to a comma or semicolon that is not in quotes. */
const ENTRY = /(?:"(?:[^"\\]|\\.){0,300}"|[^,;])+/g;
const NAMED = /^(?:"((?:[^"\\]|\\.)*)" *|([^"<>@]*))<([^<>]*)>$/;

/** Text for a header. A line break there would begin another. */
export function oneLine(text: string): string {
  return text.replace(/[\p{Cc}\u2028\u2029]+/gu, ' ').trim();
}

function notAnAddress(value: Json): StepError {
  return new StepError('BAD_INPUT', `${describe(value)} is not a mail address.`);
}

// Mail libraries read what they can of a faulty list, which would send to some of those meant, or to others.
function addressIn(entry: string): Address {
  const [, quoted, plain = '', address = entry] = NAMED.exec(entry) ?? [];
  if (/\p{Cc}/u.test(entry) || !isAddress(address.trim())) throw notAnAddress(entry);
  return { name: (quoted?.replace(/\\(.)/g, '$1') ?? plain).trim(), address: address.trim() };
}

function addressesIn(value: Json): Address[] {
  if (value === null) return [];
  if (Array.isArray(value)) return value.flatMap(addressesIn);
  if (typeof value !== 'string' || value.length > MAX_LIST_LENGTH) throw notAnAddress(value);
  return (value.match(ENTRY) ?? []).flatMap((entry) => (entry.trim() ? addressIn(entry.trim()) : []));
}

export function addressField(evaluate: Evaluator, field: string, template: string | undefined): Address[] {
  return template === undefined ? [] : inField(field, () => addressesIn(evaluate.value(template)));
}

export function senderField(evaluate: Evaluator, template: string): Address {
  const [sender, ...more] = addressField(evaluate, 'from', template);
  if (sender && more.length === 0) return sender;
  throw new StepError('BAD_INPUT', 'Field "from": it must give exactly one mail address.');
}

/** Each address once, in the most visible of its places. SendGrid refuses a repeat. */
export function distinct({ to, cc, bcc }: Recipients): Recipients {
  const seen = new Set<string>();
  const isNew = ({ address }: Address): boolean => seen.size < seen.add(address.toLowerCase()).size;
  const recipients = { to: to.filter(isNew), cc: cc.filter(isNew), bcc: bcc.filter(isNew) };
  if (seen.size === 0) throw new StepError('BAD_INPUT', 'The mail has no recipient.');
  if (seen.size > LIMITS.mailRecipients)
    throw new StepError(
      'BAD_INPUT',
      `The mail has ${seen.size} recipients, and the limit is ${LIMITS.mailRecipients}.`,
    );
  return recipients;
}

export function everyAddress({ to, cc, bcc }: Recipients): string[] {
  return [...to, ...cc, ...bcc].map(({ address }) => address);
}
