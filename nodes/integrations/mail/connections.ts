import type { ConnectionType } from '@/model/connection-type';
import { GMAIL_CONNECTIONS } from './gmail/connections';
import { imapConnection } from './imap/connection';
import { outlookAccount } from './outlook/connection';
import { sendgridConnection } from './sendgrid/connection';
import { smtpConnection } from './smtp/connection';

export const MAIL_CONNECTIONS: ConnectionType[] = [
  ...GMAIL_CONNECTIONS,
  outlookAccount,
  imapConnection,
  smtpConnection,
  sendgridConnection,
];
