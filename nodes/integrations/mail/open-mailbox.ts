import type { Services } from '@/model/node-runner';
import { openConnection } from '@/nodes/kit/connections/open';
import { withFreshClient } from '@/nodes/kit/connections/with-client';
import { GMAIL_CONNECTIONS } from './connections/gmail';
import { imapConnection } from './connections/imap';
import { outlookAccount } from './connections/outlook';
import { openGmail } from './gmail/api';
import { gmailMailbox } from './gmail/mailbox';
import { imapClient } from './imap/client';
import { imapMailbox } from './imap/mailbox';
import { openGraph } from './outlook/api';
import { outlookMailbox } from './outlook/mailbox';
import type { Mailbox } from './reading/mailbox';
import { type MailTriggerConfig, outlookTrigger } from './triggers';

/** Opens the mailbox that a mail trigger watches, for as long as `work` takes. */
export async function withMailbox<Result>(
  { type, config }: { type: string; config: MailTriggerConfig },
  {
    services,
    signal,
  }: { services: Pick<Services, 'network' | 'connections' | 'singletons'>; signal: AbortSignal },
  work: (mailbox: Mailbox) => Promise<Result>,
): Promise<Result> {
  const reach = { network: services.network, singletons: services.singletons, signal };
  const { folder, impersonationEmail } = config;
  if (folder !== undefined) {
    const { fields } = await openConnection(services, config.connection, [imapConnection]);
    return withFreshClient({ ...reach, fields }, imapClient, (client) =>
      work(imapMailbox(client, fields, folder)),
    );
  }
  if (type === outlookTrigger.type) {
    const connection = await openConnection(services, config.connection, [outlookAccount]);
    return work(outlookMailbox(await openGraph({ ...connection, ...reach })));
  }
  const connection = await openConnection(services, config.connection, GMAIL_CONNECTIONS);
  return work(gmailMailbox(await openGmail({ ...connection, ...reach }, impersonationEmail)));
}
