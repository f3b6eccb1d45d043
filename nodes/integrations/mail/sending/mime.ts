import type { Address } from '../message/address';
import type { Outgoing } from './outgoing';

/** `keepBcc` is for a provider that learns the recipients from the headers, and removes that one itself. */
export async function mimeOf(
  mail: Outgoing,
  { from, keepBcc = false }: { from?: Address; keepBcc?: boolean },
): Promise<Buffer> {
  const { default: MailComposer } = await import('nodemailer/lib/mail-composer');
  const { to, cc, bcc, subject, text, html, messageId, headers } = mail;
  const attachments = [];
  for (const { name, mediaType, read } of mail.attachments)
    attachments.push({
      filename: name,
      contentType: mediaType,
      contentDisposition: 'attachment',
      content: await read(),
    });
  const root = new MailComposer({
    ...{ from, to, cc, bcc, subject, text, html, messageId, headers, attachments },
    disableFileAccess: true,
    disableUrlAccess: true,
  }).compile();
  root.keepBcc = keepBcc;
  return root.build();
}
