import type { Manifest } from '@/model/manifest';
import { GMAIL_CONNECTIONS } from './connections/gmail';
import { imapConnection } from './connections/imap';
import { outlookAccount } from './connections/outlook';
import { sendgridConnection } from './connections/sendgrid';
import { smtpConnection } from './connections/smtp';
import { emailParseNode } from './parse';
import { gmailSendNode, outlookSendNode, sendgridSendNode, smtpSendNode } from './sending/definitions';
import { MAIL_TRIGGERS } from './triggers';

export const manifest: Manifest = {
  nodes: [...MAIL_TRIGGERS, gmailSendNode, outlookSendNode, smtpSendNode, sendgridSendNode, emailParseNode],
  connectionTypes: [...GMAIL_CONNECTIONS, outlookAccount, imapConnection, smtpConnection, sendgridConnection],
  connectionHeading: 'Mail',
};
