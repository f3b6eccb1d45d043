import { z } from 'zod';
import { readEnvelope } from '../reading/envelope';
import {
  type Changes,
  type Mailbox,
  type MailFinder,
  oldestFirst,
  type StoredMail,
} from '../reading/mailbox';
import { on, type RestCall, segment } from '../transport/rest';
import { GMAIL_ROOT, type Gmail } from './api';

// Gmail leaves out a list that is empty.
function list<Item>(item: z.ZodType<Item>): z.ZodDefault<z.ZodArray<z.ZodType<Item>>> {
  return z.array(item).default([]);
}

const described = z.object({
  id: z.string(),
  threadId: z.string(),
  labelIds: list(z.string()),
  internalDate: z.coerce.number(),
  sizeEstimate: z.number().default(0),
  payload: z.object({ headers: list(z.object({ name: z.string(), value: z.string().default('') })) }),
});

const change = z.object({ message: z.object({ id: z.string() }), labelIds: list(z.string()) });
const historyPage = z.object({
  history: list(z.object({ messagesAdded: list(change), labelsAdded: list(change) })),
  nextPageToken: z.string().optional(),
  historyId: z.string(),
});

export const messagePage = z.object({
  messages: list(z.object({ id: z.string() })),
  nextPageToken: z.string().optional(),
});

const METADATA = { format: 'metadata' };
const PAGE_SIZE = '500';
/** An id that is not of Gmail's own form gets a 400. */
const NO_SUCH_ID = ['HTTP_404', 'HTTP_400'];
/** Base64 adds a third, and `sizeEstimate` is no more than its name says. */
const ROOM_FOR_ENCODING = 1.5;

export function gmailMailbox({ rest, address, historyId }: Gmail): Mailbox & MailFinder {
  async function stored(message: z.infer<typeof described>): Promise<StoredMail> {
    const { id, threadId, internalDate, sizeEstimate, payload } = message;
    return {
      id,
      threadId,
      receivedAt: internalDate,
      envelope: await readEnvelope(payload.headers),
      async source(limitBytes) {
        if (sizeEstimate > limitBytes) return 'too large';
        const replyLimitBytes = limitBytes * ROOM_FOR_ENCODING;
        return rest
          .read(z.object({ raw: z.string() }), {
            path: `${GMAIL_ROOT}/messages/${segment(id)}`,
            query: { format: 'raw' },
            replyLimitBytes,
          })
          .then(({ raw }) => Buffer.from(raw, 'base64url'))
          .catch(on(['HTTP_404'], 'gone'))
          .catch(on(['TOO_LARGE'], 'too large'));
      },
    };
  }

  /** For an id that the provider gave, only a 404 means that the mail has gone. */
  function find(id: string, absent = NO_SUCH_ID): Promise<StoredMail | undefined> {
    return rest
      .read(described, { path: `${GMAIL_ROOT}/messages/${segment(id)}`, query: METADATA })
      .then(stored, on(absent, undefined));
  }

  async function thread(threadId: string): Promise<StoredMail[]> {
    const found = await rest
      .read(z.object({ messages: list(described) }), {
        path: `${GMAIL_ROOT}/threads/${segment(threadId)}`,
        query: METADATA,
      })
      .catch(on(NO_SUCH_ID, undefined));
    const real = found?.messages.filter(({ labelIds }) => !labelIds.includes('DRAFT')) ?? [];
    return oldestFirst(await Promise.all(real.map(stored)));
  }

  function allPages<Page extends { nextPageToken?: string | undefined }>(
    shape: z.ZodType<Page>,
    call: RestCall,
  ): Promise<Page[]> {
    return rest.pages(shape, call, ({ nextPageToken: pageToken }) =>
      pageToken ? { ...call, query: { ...call.query, pageToken } } : undefined,
    );
  }

  function changesOf(ids: string[], cursor: string): Changes {
    return {
      arrivals: [...new Set(ids)].map((id) => ({ key: id, open: () => find(id, ['HTTP_404']) })),
      cursor,
    };
  }

  /** A mail that is rescued from spam gains the label, and is not added. */
  async function follow(cursor: string): Promise<Changes> {
    const pages = await allPages(historyPage, {
      path: `${GMAIL_ROOT}/history`,
      query: {
        startHistoryId: cursor,
        labelId: 'INBOX',
        historyTypes: ['messageAdded', 'labelAdded'],
        maxResults: PAGE_SIZE,
      },
    });
    const ids = pages
      .flatMap(({ history }) => history)
      .flatMap(({ messagesAdded, labelsAdded }) => [
        ...messagesAdded,
        ...labelsAdded.filter(({ labelIds }) => labelIds.includes('INBOX')),
      ])
      .map(({ message }) => message.id);
    return changesOf(ids, pages.at(-1)?.historyId ?? cursor);
  }

  /** The history's place was read before this list, so a mail that comes meanwhile is in one or both. */
  async function resync(since: Date): Promise<Changes> {
    const pages = await allPages(messagePage, {
      path: `${GMAIL_ROOT}/messages`,
      query: {
        labelIds: 'INBOX',
        q: `after:${Math.floor(since.getTime() / 1000) - 1}`,
        maxResults: PAGE_SIZE,
      },
    });
    return changesOf(pages.flatMap(({ messages }) => messages.map(({ id }) => id)).reverse(), historyId);
  }

  return {
    address,
    identity: `gmail ${address.toLowerCase()}`,
    find,
    thread,
    threadOf: ({ id, threadId }) => thread(threadId ?? id),
    changes: async (cursor, since) =>
      (cursor && (await follow(cursor).catch(on(['HTTP_404'], null)))) || resync(since),
  };
}
