import type { NodeDefinition } from '@/model/node-definition';
import { emailParseNode } from './parse';
import { gmailSendNode, outlookSendNode, sendgridSendNode, smtpSendNode } from './sending/definitions';
import { MAIL_TRIGGERS } from './triggers';

export const mailNodes: NodeDefinition[] = [
  ...MAIL_TRIGGERS,
  gmailSendNode,
  outlookSendNode,
  smtpSendNode,
  sendgridSendNode,
  emailParseNode,
];
