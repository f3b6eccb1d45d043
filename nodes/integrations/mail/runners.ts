import type { NodeRunner } from '@/model/node-runner';
import { gmailSendRunner } from './gmail/send.runner';
import { outlookSendRunner } from './outlook/send.runner';
import { emailParseRunner } from './parse.runner';
import { sendgridSendRunner } from './sendgrid/send.runner';
import { smtpSendRunner } from './smtp/send.runner';

export const mailRunners: NodeRunner[] = [
  gmailSendRunner,
  outlookSendRunner,
  smtpSendRunner,
  sendgridSendRunner,
  emailParseRunner,
];
