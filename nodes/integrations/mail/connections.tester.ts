import { z } from 'zod';
import { type ConnectionTester, defineTester } from '@/model/connection-type';
import { StepError } from '@/model/errors';
import { withFreshClient } from '@/nodes/kit/connections/with-client';
import { gmailAccount, gmailServiceAccount } from './connections/gmail';
import { imapConnection } from './connections/imap';
import { outlookAccount } from './connections/outlook';
import { sendgridConnection } from './connections/sendgrid';
import { smtpConnection } from './connections/smtp';
import { openGmail } from './gmail/api';
import { imapClient, imapFailure } from './imap/client';
import { openGraph } from './outlook/api';
import { openSendgrid } from './sendgrid/api';
import { smtpClient } from './smtp/client';

const MAX_MAILBOXES_TRIED = 10;
const GRANTED = z.object({ scopes: z.array(z.string()) });

export const mailTesters: ConnectionTester[] = [
  defineTester(
    gmailAccount,
    async (context) => `Gmail opened the mailbox of ${(await openGmail(context)).address}.`,
    async (context) => (await openGmail(context)).address,
  ),
  defineTester(gmailServiceAccount, async (context) => {
    const tried = context.fields.allowedMailboxes.slice(0, MAX_MAILBOXES_TRIED);
    await Promise.all(tried.map((mailbox) => openGmail(context, mailbox)));
    return `Gmail opened ${tried.join(', ')}.`;
  }),
  defineTester(
    outlookAccount,
    async (context) => {
      const graph = await openGraph(context);
      await graph.rest.send({ path: `${graph.root}/mailFolders/inbox` });
      return `Outlook opened the mailbox of ${graph.address}.`;
    },
    async (context) => (await openGraph(context)).address,
  ),
  defineTester(imapConnection, (context) =>
    withFreshClient(context, imapClient, async (client) => {
      const { exists } = await client
        .mailboxOpen('INBOX', { readOnly: true })
        .catch(imapFailure(context.fields));
      return `Signed in. The inbox holds ${exists} ${exists === 1 ? 'mail' : 'mails'}.`;
    }),
  ),
  defineTester(smtpConnection, (context) =>
    withFreshClient(context, smtpClient, async () =>
      context.fields.username ? 'Signed in. No mail was sent.' : 'The server answered. No mail was sent.',
    ),
  ),
  defineTester(sendgridConnection, async (context) => {
    const { scopes } = await openSendgrid(context).read(GRANTED, { path: '/v3/scopes' });
    if (scopes.includes('mail.send')) return 'The key may send mail.';
    throw new StepError('CONNECTION', 'The key is valid, but lacks the Mail Send permission.');
  }),
];
