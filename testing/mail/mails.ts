import MailComposer from 'nodemailer/lib/mail-composer';
import PostalMime from 'postal-mime';

/**
 * A mail's bytes. It takes nodemailer's fields, such as `from`, `subject`, `text`, `html`, `headers` and
 * `attachments: [{ filename, content }]`, or the whole of it as `raw`.
 */
export async function compose({ raw = undefined, ...fields } = {}) {
  if (raw) return Buffer.from(raw);
  const usual = { from: 'Buyer <buyer@example.org>', to: 'orders@example.com', subject: 'Order' };
  return new MailComposer({ ...usual, ...(!fields.html && { text: 'Ten pallets, please.' }), ...fields })
    .compile()
    .build();
}

/** A mail as its recipient sees it: `to`, `cc` and `bcc` are addresses, and `attachments` are `{ name, mediaType, bytes }`. */
export async function readBack(raw) {
  const mail = await PostalMime.parse(raw);
  const bare = (list = []) => list.map(({ address }) => address);
  return {
    from: mail.from?.address,
    to: bare(mail.to),
    cc: bare(mail.cc),
    bcc: bare(mail.bcc),
    replyTo: bare(mail.replyTo),
    subject: mail.subject ?? '',
    text: mail.text?.trim(),
    html: mail.html?.trim(),
    headers: Object.fromEntries(mail.headers.map(({ key, value }) => [key, value])),
    attachments: mail.attachments.map(({ filename, mimeType, content }) => ({
      name: filename,
      mediaType: mimeType,
      bytes: Buffer.from(content),
    })),
  };
}
