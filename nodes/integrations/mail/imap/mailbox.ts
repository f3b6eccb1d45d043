import { createHash } from 'node:crypto';
import type { FetchMessageObject, ImapFlow, MailboxObject, SearchObject } from 'imapflow';
import { StepError } from '@/model/errors';
import { LIMITS } from '@/model/limits';
import type { ImapFields } from '../connections/imap';
import { readEnvelope, threadRootOf } from '../reading/envelope';
import { type Arrival, type Changes, type Mailbox, oldestFirst, type StoredMail } from '../reading/mailbox';
import { imapFailure } from './client';

const DAY_MS = 86_400_000;
const FETCHED_AT_ONCE = 200;
const MAX_REFERENCES_SOUGHT = 20;

interface Listed extends StoredMail {
  key: string;
}

export function imapMailbox(client: ImapFlow, fields: ImapFields, watched: string): Mailbox {
  const fail = imapFailure(fields);

  // Some of the library's calls give nothing, rather than fail, once the connection has gone.
  function lost(): never {
    throw new StepError('NETWORK', `${fields.host} broke off, or refused a command.`, { retryable: true });
  }

  async function select(folder: string): Promise<MailboxObject> {
    if (client.mailbox && client.mailbox.path === folder) return client.mailbox;
    return client.mailboxOpen(folder, { readOnly: true });
  }

  async function search(query: SearchObject): Promise<number[]> {
    return (await client.search(query, { uid: true })) || lost();
  }

  async function sourceOf(folder: string, uid: number): Promise<Uint8Array | 'gone'> {
    await select(folder);
    const [found] = (await client.fetchAll([uid], { source: true }, { uid: true })).filter(
      ({ source }) => source,
    );
    if (found?.source) return found.source;
    return (await search({ uid: String(uid) })).length === 0 ? 'gone' : lost();
  }

  async function listed(folder: string, validity: bigint, fetched: FetchMessageObject): Promise<Listed> {
    const { uid, size = 0, internalDate, headers = Buffer.alloc(0) } = fetched;
    const receivedAt = new Date(internalDate ?? Date.now()).getTime();
    const envelope = await readEnvelope(headers);
    const source: StoredMail['source'] = async (limitBytes) =>
      size > limitBytes ? 'too large' : sourceOf(folder, uid).catch(fail);
    // A UID changes when a mail is moved or its folder is rebuilt, so the key is made of what does not. Devices send
    // mails with no Message-ID, which may differ in their text alone.
    const key = createHash('sha256')
      .update(`${receivedAt} ${size} `)
      .update(headers)
      .update(envelope.messageId ?? (await source(LIMITS.mailBytes)))
      .digest('hex');
    return { key, id: `${validity}-${uid}`, threadId: threadRootOf(envelope), receivedAt, envelope, source };
  }

  async function describe(folder: string, uids: number[]): Promise<Listed[]> {
    const { uidValidity } = await select(folder);
    const mails: Listed[] = [];
    for (let start = 0; start < uids.length; start += FETCHED_AT_ONCE) {
      const some = uids.slice(start, start + FETCHED_AT_ONCE);
      const fetched = await client.fetchAll(
        some,
        { size: true, internalDate: true, headers: true },
        { uid: true },
      );
      if (!client.usable) lost();
      // The server may slip in news of other mails' flags.
      for (const each of fetched) if (each.headers) mails.push(await listed(folder, uidValidity, each));
    }
    return mails;
  }

  async function changes(cursor: string | null, since: Date): Promise<Changes> {
    const { uidValidity, uidNext = 1 } = await select(watched);
    const numbering = `${uidValidity}@${fields.host}`;
    const [formerNumbering, next] = cursor?.split(' ') ?? [];
    const first = formerNumbering === numbering ? Number(next) : undefined;
    // A search by date knows days alone, in the server's zone; and a range up to * always holds the newest mail.
    const uids =
      first === undefined
        ? await search({ since: new Date(since.getTime() - DAY_MS) })
        : (await search({ uid: `${first}:*` })).filter((uid) => uid >= first);
    const arrivals = (await describe(watched, uids)).map(
      (mail): Arrival => ({ key: mail.key, open: async () => mail }),
    );
    return {
      arrivals,
      cursor: `${numbering} ${uids.reduce((most, uid) => Math.max(most, uid + 1), first ?? uidNext)}`,
    };
  }

  async function threadOf({ envelope }: StoredMail): Promise<StoredMail[]> {
    const sought = envelope.references.slice(-MAX_REFERENCES_SOUGHT);
    if (sought.length === 0) return [];
    const sent = (await client.list()).find(({ specialUse }) => specialUse === '\\Sent')?.path;
    const byMessageId = new Map<string | null, StoredMail>();
    for (const folder of new Set([watched, 'INBOX', sent ?? watched])) {
      await select(folder);
      const uids = await search({ or: sought.map((id) => ({ header: { 'message-id': id } })) });
      for (const mail of await describe(folder, uids)) byMessageId.set(mail.envelope.messageId, mail);
    }
    return oldestFirst([...byMessageId.values()]);
  }

  return {
    address: fields.address ?? fields.username,
    // Without the host, so that no mail is skipped when a mailbox moves to another server.
    identity: JSON.stringify(['imap', fields.username, watched]),
    changes: (cursor, since) => changes(cursor, since).catch(fail),
    threadOf: (mail) => threadOf(mail).catch(fail),
  };
}
