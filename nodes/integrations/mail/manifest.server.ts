import type { ServerManifest } from '@/model/manifest';
import { mailTesters } from './connections.tester';
import { gmailSendRunner } from './gmail/send.runner';
import { outlookSendRunner } from './outlook/send.runner';
import { emailParseRunner } from './parse.runner';
import { sendgridSendRunner } from './sendgrid/send.runner';
import { smtpSendRunner } from './smtp/send.runner';

export const serverManifest: ServerManifest = {
  runners: [gmailSendRunner, outlookSendRunner, smtpSendRunner, sendgridSendRunner, emailParseRunner],
  testers: mailTesters,
};
