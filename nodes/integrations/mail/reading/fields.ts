import type { z } from 'zod';
import { flag, wholeNumber } from '@/model/fields';
import type { FormHint } from '@/model/form-hints';
import { LIMITS } from '@/model/limits';

/** How a mail becomes an output, for the triggers and for `email.parse`. */
export const readingFields = {
  attachmentMaxSize: wholeNumber(0, LIMITS.mailBytes)
    .default(10 * 1024 * 1024)
    .describe('In bytes. A larger attachment is left out, and named in `problems`.'),
  convertToPlainText: flag(
    false,
    'For a mail that has only HTML, puts plain text in `body` rather than the HTML.',
  ),
  separateAttachments: flag(
    false,
    'Leaves the list `attachments` out of the data. The files travel on either way.',
  ),
};

export type ReadingOptions = z.infer<z.ZodObject<typeof readingFields>>;

export const READING_HINTS: Record<keyof ReadingOptions, FormHint> = {
  convertToPlainText: {},
  attachmentMaxSize: { label: 'Largest attachment', advanced: true },
  separateAttachments: { advanced: true },
};

export const MAIL_OUTPUT =
  '`{ id, thread_id, sender, sender_name, recipients, cc, reply_to, subject, body, body_html, date, receiving_account, ' +
  'message_id, references, is_auto_reply, attachments, problems }`, with the attachments as its files. ' +
  '[Mail](../guide/mail.md#what-a-mail-becomes) explains each field.';
