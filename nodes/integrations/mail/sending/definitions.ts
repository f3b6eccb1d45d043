import { z } from 'zod';
import { connectionField } from '@/model/connection-fields';
import { textTemplate, valueTemplate } from '@/model/fields';
import type { FormHint } from '@/model/form-hints';
import { defineNode } from '@/model/node-definition';
import { GMAIL_CONNECTIONS, impersonationEmail } from '../connections/gmail';
import { outlookAccount } from '../connections/outlook';
import { sendgridConnection } from '../connections/sendgrid';
import { smtpConnection } from '../connections/smtp';
import { checkRecipients, FOR_REPLIES, SEND_HINTS, sendFields, sendSummary } from './fields';

const shared = {
  family: 'Mail',
  icon: 'send',
  nature: 'effect',
  reachesOut: true,
  summary: sendSummary,
} as const;
const CONNECTION = 'The name of the [connection](../guide/connections.md) that sends it.';
const OUTPUT = 'message_id, thread_id, provider, success, recipients, subject';
const SENT = {
  message_id: 'id',
  thread_id: 'id',
  success: true,
  recipients: ['name@example.com'],
  subject: '',
};
const SENT_ONCE = 'A step that is repeated looks for its mail first, and does not send it again.';
const GUIDE = 'See [Mail](../guide/mail.md#sending).';

/** For a provider that keeps the mail that is answered. */
const byId = {
  emailId: textTemplate()
    .optional()
    .describe('The `id` of the mail to answer. Without it, the mail that started the run.'),
  threadId: textTemplate()
    .optional()
    .describe('In place of `emailId`: the `thread_id` of a conversation to answer.'),
};

const BY_ID_FORM: FormHint = {
  fields: {
    connection: {},
    ...SEND_HINTS,
    emailId: { ...FOR_REPLIES, label: 'Mail to answer' },
    threadId: { ...FOR_REPLIES, label: 'Thread to answer', description: "In place of a mail's id." },
  },
};

/** For one that only delivers. */
const byValue = {
  from: textTemplate()
    .min(1)
    .describe('The sender, as `orders@example.com` or `Orders <orders@example.com>`.'),
  original: valueTemplate()
    .optional()
    .describe(
      'The mail to answer, as a mail trigger or `email.parse` put it out. Without it, the mail that started the run.',
    ),
};

const BY_VALUE_FORM: FormHint = {
  fields: { connection: {}, from: {}, ...SEND_HINTS, original: { ...FOR_REPLIES, label: 'Mail to answer' } },
};

const fromMailbox = {
  ...shared,
  output: `\`{ ${OUTPUT} }\`.`,
  isSafeToRepeat: (): boolean => true,
  example: { connection: 'Orders', replyMode: 'reply', body: 'Thank you for your order.', files: ['*.xlsx'] },
  form: BY_ID_FORM,
};
const byRelay = { ...shared, isSafeToRepeat: (): boolean => false, form: BY_VALUE_FORM };

const notice = {
  from: 'dock@example.com',
  to: '{{ email }}',
  subject: 'Order {{ id }} has shipped',
  body: 'It left today.',
};

export const gmailSendNode = defineNode({
  ...fromMailbox,
  type: 'gmail.send',
  title: 'Send with Gmail',
  description: `Sends a mail, or a reply in its thread, from a Gmail mailbox. ${SENT_ONCE} ${GUIDE}`,
  config: z
    .strictObject({
      connection: connectionField(GMAIL_CONNECTIONS).describe(CONNECTION),
      impersonationEmail: impersonationEmail(),
      ...sendFields,
      ...byId,
    })
    .superRefine(checkRecipients),
  exampleOutput: () => ({ ...SENT, provider: 'gmail' }),
});

export const outlookSendNode = defineNode({
  ...fromMailbox,
  type: 'outlook.send',
  title: 'Send with Outlook',
  description: `Sends a mail, or a reply in its thread, from an Outlook mailbox. ${SENT_ONCE} ${GUIDE}`,
  config: z
    .strictObject({
      connection: connectionField([outlookAccount]).describe(CONNECTION),
      ...sendFields,
      ...byId,
    })
    .superRefine(checkRecipients),
  exampleOutput: () => ({ ...SENT, provider: 'outlook' }),
});

export const smtpSendNode = defineNode({
  ...byRelay,
  type: 'smtp.send',
  title: 'Send with SMTP',
  description: `Sends a mail, or a reply in its thread, through any mail server. ${GUIDE}`,
  output: `\`{ ${OUTPUT}, rejected }\`. \`rejected\` lists the recipients that the server turned down while it took others.`,
  config: z
    .strictObject({
      connection: connectionField([smtpConnection]).describe(CONNECTION),
      ...byValue,
      ...sendFields,
    })
    .superRefine(checkRecipients),
  example: { connection: 'Mail server', ...notice },
  exampleOutput: () => ({ ...SENT, provider: 'smtp', rejected: [] }),
});

export const sendgridSendNode = defineNode({
  ...byRelay,
  type: 'sendgrid.send',
  title: 'Send with SendGrid',
  description: `Sends a mail, or a reply in its thread, through SendGrid. ${GUIDE}`,
  output: `\`{ ${OUTPUT}, statusCode, body }\`. The last two are SendGrid's answer.`,
  config: z
    .strictObject({
      connection: connectionField([sendgridConnection]).describe(CONNECTION),
      ...byValue,
      ...sendFields,
    })
    .superRefine(checkRecipients),
  example: { connection: 'SendGrid', ...notice },
  exampleOutput: () => ({ ...SENT, provider: 'sendgrid', statusCode: 202, body: '' }),
});
