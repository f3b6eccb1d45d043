import { newFile } from '@/domain/resources/files/new-file';
import { mustNotBeAnswered } from '@/nodes/integrations/mail/reading/envelope';
import { fetchMail, fetchThread } from '@/nodes/integrations/mail/reading/fetch-mail';
import { passesFilters } from '@/nodes/integrations/mail/reading/filters';
import type { Mailbox, StoredMail } from '@/nodes/integrations/mail/reading/mailbox';
import { mailOutput } from '@/nodes/integrations/mail/reading/output';
import type { WatchOptions } from '@/nodes/integrations/mail/triggers';
import type { Published } from '../processes/queries';
import { acceptWithFiles } from '../runs/arrivals';
import type { AutomationContext } from '../runs/context';

export interface Watched {
  version: Published;
  trigger: { type: string; config: WatchOptions };
  mailbox: Mailbox;
}

/** Starts the mail's run, unless it is not one for this trigger. The headers decide, so other mail is never downloaded. */
export async function startRunFor(
  context: AutomationContext,
  { version, trigger: { type, config }, mailbox }: Watched,
  stored: StoredMail,
  dedupeKey: string,
): Promise<void> {
  const { envelope } = stored;
  const heading = { sender: envelope.from.address, subject: envelope.subject };
  if (mustNotBeAnswered(envelope) || !passesFilters(heading, config, mailbox.address)) return;
  const mail = await fetchMail(stored, config);
  // Outlook does not list the headers of every mail, so some auto-replies show only now.
  if (!mail || mustNotBeAnswered(mail.envelope)) return;

  const files = mail.attachments.map(({ name, mediaType, content }) => newFile(name, mediaType, content));
  const handles = files.map(({ handle }) => handle);
  const value = {
    ...mailOutput(mail, { ...stored, account: mailbox.address }, handles, config),
    ...(config.includeThread && { thread: await fetchThread(mailbox, stored, config) }),
  };
  await acceptWithFiles(context, version, { type: type.replace('trigger.', ''), value, dedupeKey }, files);
}
