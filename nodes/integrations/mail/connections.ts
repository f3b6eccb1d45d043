import type { ConnectionType } from '@/model/connection-type';
import { GMAIL_CONNECTIONS } from './connections/gmail';
import { imapConnection } from './connections/imap';
import { outlookAccount } from './connections/outlook';
import { sendgridConnection } from './connections/sendgrid';
import { smtpConnection } from './connections/smtp';

export const MAIL_CONNECTIONS: ConnectionType[] = [
  ...GMAIL_CONNECTIONS,
  outlookAccount,
  imapConnection,
  smtpConnection,
  sendgridConnection,
];
