import type { JsonObject } from '@/lib/json';
import { messageOf } from '@/model/errors';
import { LIMITS, megabytes } from '@/model/limits';
import type { ReadingOptions } from './fields';
import type { Mailbox, StoredMail } from './mailbox';
import { threadEntry } from './output';
import { type Mail, readMail } from './read-mail';

const MAX_IN_THREAD = 20;
const MAX_BODY_LENGTH_IN_THREAD = 100_000;
const WHOLE_MAIL = 'mail.eml';

function headersOnly({ envelope }: StoredMail, reason: string): Mail {
  const message = `The mail "${envelope.subject}" ${reason}`;
  return { envelope, body: '', html: '', attachments: [], problems: [{ name: null, message }] };
}

/** As much of a mail as can be read, with the rest in its problems. Undefined if it has been deleted. */
export async function fetchMail(stored: StoredMail, options: ReadingOptions): Promise<Mail | undefined> {
  const source = await stored.source(LIMITS.mailBytes);
  if (source === 'gone') return undefined;
  if (source === 'too large')
    return headersOnly(
      stored,
      `is larger than ${megabytes(LIMITS.mailBytes)}, so only its headers were read. It is still in the mailbox.`,
    );
  return readMail(source, options).catch((error: unknown) => ({
    ...headersOnly(
      stored,
      `cannot be taken apart, and is attached whole as "${WHOLE_MAIL}": ${messageOf(error)}`,
    ),
    attachments: [{ name: WHOLE_MAIL, mediaType: 'message/rfc822', content: source, inline: false }],
  }));
}

/** The latest mails before this one in its conversation, oldest first. */
export async function fetchThread(
  mailbox: Mailbox,
  mail: StoredMail,
  options: ReadingOptions,
): Promise<JsonObject[]> {
  const earlier = (await mailbox.threadOf(mail)).filter(
    ({ id, receivedAt }) => id !== mail.id && receivedAt <= mail.receivedAt,
  );
  const entries: JsonObject[] = [];
  for (const stored of earlier.slice(-MAX_IN_THREAD)) {
    const read = await fetchMail(stored, options);
    const body = read?.body.slice(0, MAX_BODY_LENGTH_IN_THREAD).toWellFormed() ?? '';
    if (read) entries.push(threadEntry({ ...read, body }, stored.receivedAt));
  }
  return entries;
}
