import { z } from 'zod';
import type { JsonObject } from '@/lib/json';
import { connectionField } from '@/model/connection-fields';
import { flag, wholeNumber } from '@/model/fields';
import type { FormHint } from '@/model/form-hints';
import { type ConfigOf, defineNode } from '@/model/node-definition';
import { sampleInput } from '@/nodes/kit/trigger-sample';
import { GMAIL_CONNECTIONS, impersonationEmail } from './connections/gmail';
import { imapConnection } from './connections/imap';
import { outlookAccount } from './connections/outlook';
import { EXAMPLE_MAIL } from './example-mail';
import { MAIL_OUTPUT, READING_HINTS, readingFields } from './reading/fields';
import { entriesOf } from './reading/filters';

const MAX_FILTER_LENGTH = 10_000;
const MAX_PAUSE_SECONDS = 86_400;

const watchFields = {
  senderFilter: z
    .string()
    .max(MAX_FILTER_LENGTH)
    .refine(
      (filter) => entriesOf(filter).every((entry) => /^\S+$/.test(entry) && /.@|\*/.test(entry)),
      'must be addresses or patterns such as *@example.com, with commas between them',
    )
    .default('')
    .describe('Addresses with commas between them, in which `*` is any text. With none, any sender.'),
  subjectFilter: z
    .string()
    .max(MAX_FILTER_LENGTH)
    .default('')
    .describe('Keywords with commas between them, of which the subject must hold one, in any case.'),
  pollingInterval: wholeNumber(1, MAX_PAUSE_SECONDS)
    .default(30)
    .describe('Seconds between polls. The pause doubles while no mail comes.'),
  maxPollingInterval: wholeNumber(1, MAX_PAUSE_SECONDS)
    .default(300)
    .describe('The seconds at which that doubling stops.'),
  includeThread: flag(false, "Adds the conversation's earlier mails as `thread`."),
  ...readingFields,
  sample: sampleInput(),
};

export type WatchOptions = z.infer<z.ZodObject<typeof watchFields>>;

function summary({ connection, senderFilter, subjectFilter }: WatchOptions & { connection: string }): string {
  return [
    `Mail in ${connection}`,
    senderFilter && `from ${senderFilter}`,
    subjectFilter && `about ${subjectFilter}`,
  ]
    .filter(Boolean)
    .join(' ');
}

const form: FormHint = {
  fields: {
    connection: {},
    senderFilter: { label: 'From', placeholder: 'buyer@example.com, *@example.org' },
    subjectFilter: { label: 'Subject has', placeholder: 'order, quote' },
    includeThread: {},
    ...READING_HINTS,
    pollingInterval: {
      label: 'Poll every',
      unit: 'seconds',
      description: 'The pause doubles while no mail comes.',
    },
    maxPollingInterval: { label: 'Longest pause', unit: 'seconds', advanced: true, description: '' },
  },
};

const shared = {
  family: 'Triggers',
  icon: 'mail',
  nature: 'trigger',
  output: MAIL_OUTPUT,
  exampleOutput: (): JsonObject => EXAMPLE_MAIL,
  example: { connection: 'Orders', senderFilter: '*@example.com', subjectFilter: 'order' },
  summary,
  form,
} as const;
const GUIDE = '[Mail](../guide/mail.md#triggers) says which mails count.';
const CONNECTION = 'The name of the [connection](../guide/connections.md) to the mailbox.';

const gmailTrigger = defineNode({
  ...shared,
  type: 'trigger.gmail',
  title: 'Gmail',
  description: `Starts a run for each new mail in a Gmail inbox. ${GUIDE}`,
  config: z.strictObject({
    connection: connectionField(GMAIL_CONNECTIONS).describe(CONNECTION),
    impersonationEmail: impersonationEmail(),
    ...watchFields,
  }),
});

export const outlookTrigger = defineNode({
  ...shared,
  type: 'trigger.outlook',
  title: 'Outlook',
  description: `Starts a run for each new mail in an Outlook inbox. ${GUIDE}`,
  config: z.strictObject({
    connection: connectionField([outlookAccount]).describe(CONNECTION),
    ...watchFields,
  }),
});

const imapTrigger = defineNode({
  ...shared,
  type: 'trigger.imap',
  title: 'IMAP mailbox',
  description: `Starts a run for each new mail in a folder of any mailbox, and leaves the mail unread. ${GUIDE}`,
  config: z.strictObject({
    connection: connectionField([imapConnection]).describe(CONNECTION),
    folder: z.string().min(1).max(500).default('INBOX').describe('The folder to watch.'),
    ...watchFields,
  }),
});

export const MAIL_TRIGGERS = [gmailTrigger, outlookTrigger, imapTrigger];

export type MailTriggerConfig = ConfigOf<typeof gmailTrigger> & Partial<ConfigOf<typeof imapTrigger>>;
