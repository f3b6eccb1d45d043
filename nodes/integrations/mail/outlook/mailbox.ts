import { z } from 'zod';
import { StepError } from '@/model/errors';
import type { Address } from '../message/address';
import { type Envelope, headerReader, marksOf, NOBODY } from '../reading/envelope';
import {
  type Changes,
  type Mailbox,
  type MailFinder,
  oldestFirst,
  type StoredMail,
} from '../reading/mailbox';
import { on, type RestCall, segment } from '../transport/rest';
import { everyItem, type Graph, literal, nextPage, pageOf, pathOfLink } from './api';

const recipient = z.object({
  emailAddress: z.object({ name: z.string().nullish(), address: z.string().nullish() }),
});
const recipients = z.array(recipient).nullish();

const described = z.object({
  id: z.string(),
  conversationId: z.string().nullish(),
  isDraft: z.boolean().nullish(),
  receivedDateTime: z.string(),
  sentDateTime: z.string().nullish(),
  subject: z.string().nullish(),
  from: recipient.nullish(),
  replyTo: recipients,
  toRecipients: recipients,
  ccRecipients: recipients,
  internetMessageId: z.string().nullish(),
  internetMessageHeaders: z.array(z.object({ name: z.string(), value: z.string() })).nullish(),
});
type Described = z.infer<typeof described>;

const changed = z.object({
  id: z.string(),
  receivedDateTime: z.string().optional(),
  '@removed': z.unknown().optional(),
});
type Changed = z.infer<typeof changed>;

const DESCRIBED = { $select: Object.keys(described.shape).join() };
const NO_SUCH_ID = ['HTTP_404', 'HTTP_400'];
/** A first round that has a filter stops at this many, and says nothing of the rest. */
const MAX_IN_FILTERED_ROUND = 5_000;

function addressesOf(listed: Described['replyTo']): Address[] {
  return (listed ?? []).flatMap(({ emailAddress: { name, address } }) =>
    address ? { name: name && name !== address ? name : '', address } : [],
  );
}

function envelopeOf(message: Described): Envelope {
  const [from = NOBODY] = addressesOf(message.from && [message.from]);
  return {
    from,
    replyTo: addressesOf(message.replyTo),
    to: addressesOf(message.toRecipients),
    cc: addressesOf(message.ccRecipients),
    deliveredTo: undefined,
    subject: message.subject ?? '',
    date: message.sentDateTime ? Date.parse(message.sentDateTime) : null,
    ...marksOf(
      headerReader(message.internetMessageHeaders ?? []),
      from.address,
      message.internetMessageId ?? undefined,
    ),
  };
}

export function outlookMailbox({ rest, address, root }: Graph): Mailbox & MailFinder {
  const inbox = `${root}/mailFolders/inbox/messages`;

  function stored(message: Described): StoredMail {
    return {
      id: message.id,
      threadId: message.conversationId ?? null,
      receivedAt: Date.parse(message.receivedDateTime),
      envelope: envelopeOf(message),
      source: (replyLimitBytes) =>
        rest
          .send({ path: `${root}/messages/${segment(message.id)}/$value`, replyLimitBytes })
          .then(({ body }) => body)
          .catch(on(['HTTP_404'], 'gone'))
          .catch(on(['TOO_LARGE'], 'too large')),
    };
  }

  /** For an id that the provider gave, only a 404 means that the mail has gone. */
  function find(id: string, absent = NO_SUCH_ID): Promise<StoredMail | undefined> {
    return rest
      .read(described, { path: `${root}/messages/${segment(id)}`, query: DESCRIBED })
      .then(stored, on(absent, undefined));
  }

  // Graph refuses to sort what is filtered by conversation.
  async function thread(threadId: string): Promise<StoredMail[]> {
    const query = { ...DESCRIBED, $filter: `conversationId eq ${literal(threadId)}` };
    const found = await everyItem(rest, described, { path: `${root}/messages`, query }).catch(
      on(NO_SUCH_ID, []),
    );
    return oldestFirst(found.filter(({ isDraft }) => !isDraft).map(stored));
  }

  async function round(call: RestCall): Promise<{ items: Changed[]; cursor: string }> {
    const pages = await rest.pages(pageOf(changed), call, nextPage);
    const link = pages.at(-1)?.['@odata.deltaLink'];
    if (!link)
      throw new StepError('HTTP_REPLY', "Outlook's last page has no delta link.", { retryable: true });
    return { items: pages.flatMap(({ value }) => value), cursor: pathOfLink(link) };
  }

  async function firstRound(since: Date): ReturnType<typeof round> {
    const second = since.toISOString().replace(/\.\d+Z$/, 'Z');
    const query = { $select: 'receivedDateTime', $filter: `receivedDateTime ge ${second}` };
    const first = await round({ path: `${inbox}/delta`, query });
    if (first.items.length < MAX_IN_FILTERED_ROUND) return first;
    return { ...first, items: [...first.items, ...(await everyItem(rest, changed, { path: inbox, query }))] };
  }

  async function changes(cursor: string | null, since: Date): Promise<Changes> {
    const followed = cursor && (await round({ path: cursor }).catch(on(['HTTP_410', ...NO_SUCH_ID], null)));
    const { items, cursor: next } = followed || (await firstRound(since));
    const present = items
      .filter((item) => item['@removed'] === undefined)
      .map(({ id, receivedDateTime = '' }) => ({ id, receivedAt: Date.parse(receivedDateTime) || 0 }));
    const ids = new Set(oldestFirst(present).map(({ id }) => id));
    return {
      arrivals: [...ids].map((id) => ({ key: id, open: () => find(id, ['HTTP_404']) })),
      cursor: next,
    };
  }

  return {
    address,
    identity: `outlook ${address.toLowerCase()}`,
    find,
    thread,
    threadOf: async ({ threadId }) => (threadId ? thread(threadId) : []),
    changes,
  };
}
