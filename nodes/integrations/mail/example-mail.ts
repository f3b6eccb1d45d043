import type { JsonObject } from '@/lib/json';

/** What the editor tries a mail trigger with, until it is given a sample. */
export const EXAMPLE_MAIL: JsonObject = {
  id: 'example-mail',
  thread_id: 'example-thread',
  sender: 'buyer@example.org',
  sender_name: 'Purchasing',
  recipients: ['orders@example.com'],
  cc: [],
  reply_to: [],
  subject: 'Order 1001',
  body: 'Ten pallets, please.',
  body_html: '',
  date: 1_772_352_000,
  receiving_account: 'orders@example.com',
  message_id: '<1001@example.org>',
  references: [],
  is_auto_reply: false,
  attachments: [],
  problems: [],
};
