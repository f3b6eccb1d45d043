import { z } from 'zod';
import { LIMITS } from '@/model/limits';
import { openConnection } from '@/nodes/kit/connections/open';
import { defineSender } from '@/nodes/kit/sender';
import { GMAIL_CONNECTIONS } from '../connections/gmail';
import type { MailFinder, StoredMail } from '../reading/mailbox';
import { gmailSendNode } from '../sending/definitions';
import { asReply, mailboxRequest, recordedMail } from '../sending/draft';
import { mimeOf } from '../sending/mime';
import { storedOriginal } from '../sending/original';
import { ALREADY_SENT, type Outgoing, outgoingOf, sentOutput } from '../sending/outgoing';
import type { Rest } from '../transport/rest';
import { GMAIL_ROOT, openGmail } from './api';
import { gmailMailbox, messagePage } from './mailbox';

const LATEST_LOOKED_AT = 25;

/**
 * Gmail's search lags behind its mailbox, and Gmail may replace a Message-ID. So where this is known to be a repeat,
 * the latest sent mails are read too.
 */
async function findSent(
  rest: Rest,
  finder: MailFinder,
  mail: Outgoing,
  isRepeat: boolean,
): Promise<StoredMail | undefined> {
  const searches = [
    { q: `rfc822msgid:${mail.messageId.slice(1, -1)}`, includeSpamTrash: 'true' },
    ...(isRepeat ? [{ labelIds: 'SENT', maxResults: String(LATEST_LOOKED_AT) }] : []),
  ];
  for (const query of searches)
    for (const { id } of (await rest.read(messagePage, { path: `${GMAIL_ROOT}/messages`, query })).messages) {
      const found = await finder.find(id);
      if (found?.envelope.stepMark === mail.stepMark) return found;
    }
  return undefined;
}

/** By upload, since the plain call takes only small mails. */
async function send(
  rest: Rest,
  mail: Outgoing,
  threadId: string | null | undefined,
): Promise<{ id: string; threadId: string }> {
  const boundary = crypto.randomUUID();
  const part = (type: string): string => `--${boundary}\r\nContent-Type: ${type}\r\n\r\n`;
  return rest.read(z.object({ id: z.string(), threadId: z.string() }), {
    method: 'POST',
    path: `/upload${GMAIL_ROOT}/messages/send`,
    query: { uploadType: 'multipart' },
    headers: { 'content-type': `multipart/related; boundary=${boundary}` },
    body: Buffer.concat([
      Buffer.from(
        `${part('application/json')}${JSON.stringify(threadId ? { threadId } : {})}\r\n${part('message/rfc822')}`,
      ),
      // With no From, Gmail writes the account's own name and address.
      await mimeOf(mail, { keepBcc: true }),
      Buffer.from(`\r\n--${boundary}--`),
    ]),
  });
}

export const gmailSendRunner = defineSender(gmailSendNode, {
  request: (context) => mailboxRequest(context, LIMITS.gmailAttachmentBytes),
  record: recordedMail,
  async send({ answers, draft }, context) {
    const { config, services, signal, isRepeat, log } = context;
    const connection = await openConnection(services, config.connection, GMAIL_CONNECTIONS);
    const gmail = await openGmail({ ...services, ...connection, signal }, config.impersonationEmail);
    const mailbox = gmailMailbox(gmail);
    const original = answers && (await storedOriginal(answers, mailbox));
    const whole = original ? asReply(draft, original.envelope, config, gmail.address) : draft;
    const mail = outgoingOf(context, whole, gmail.address);
    const earlier = await findSent(gmail.rest, mailbox, mail, isRepeat);
    if (earlier) log('info', ALREADY_SENT);
    return {
      output: sentOutput('gmail', mail, earlier ?? (await send(gmail.rest, mail, original?.threadId))),
    };
  },
});
