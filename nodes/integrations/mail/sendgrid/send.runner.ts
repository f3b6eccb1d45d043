import { StepError } from '@/model/errors';
import { LIMITS } from '@/model/limits';
import { defineRunner } from '@/model/node-runner';
import { openConnection } from '@/nodes/kit/connections/open';
import { sendgridConnection } from '../connections/sendgrid';
import type { Address } from '../message/address';
import { sendgridSendNode } from '../sending/definitions';
import { givenOriginal } from '../sending/original';
import { type Outgoing, outgoingOf, sentOutput } from '../sending/outgoing';
import { senderField } from '../sending/recipients';
import { textOf } from '../transport/rest';
import { openSendgrid } from './api';

function person({ name, address }: Address): object {
  return { email: address, ...(name && { name }) };
}

// SendGrid refuses a list or a text that is empty.
function unlessEmpty(list: object[]): object[] | undefined {
  return list.length > 0 ? list : undefined;
}

async function requestOf(from: Address, mail: Outgoing): Promise<object> {
  const { to, cc, bcc, subject, text, html, headers, messageId } = mail;
  if (to.length === 0) throw new StepError('BAD_INPUT', 'SendGrid needs an address in "to".');
  if (subject === '') throw new StepError('BAD_INPUT', 'SendGrid needs a subject.');
  const attachments = [];
  for (const { name, mediaType, size, read } of mail.attachments) {
    if (size === 0)
      throw new StepError('BAD_INPUT', `SendGrid takes no empty attachment, and "${name}" is one.`);
    attachments.push({ filename: name, type: mediaType, content: (await read()).toString('base64') });
  }
  return {
    personalizations: [
      { to: to.map(person), cc: unlessEmpty(cc.map(person)), bcc: unlessEmpty(bcc.map(person)) },
    ],
    from: person(from),
    subject,
    content: [
      { type: 'text/plain', value: text || ' ' },
      ...(html ? [{ type: 'text/html', value: html }] : []),
    ],
    headers: { ...headers, 'Message-ID': messageId },
    attachments: unlessEmpty(attachments),
  };
}

export const sendgridSendRunner = defineRunner(sendgridSendNode, async (context) => {
  const { config, services, evaluate, signal } = context;
  const { fields } = await openConnection(services, config.connection, [sendgridConnection]);
  const from = senderField(evaluate, config.from);
  const mail = await outgoingOf(context, {
    sender: from.address,
    original: givenOriginal(context),
    attachmentLimitBytes: LIMITS.sendgridAttachmentBytes,
  });
  const rest = openSendgrid({ fields, network: services.network, signal });
  const reply = await rest.send({ method: 'POST', path: '/v3/mail/send', json: await requestOf(from, mail) });
  const sent = sentOutput('sendgrid', mail, { id: reply.headers['x-message-id'] });
  return { output: { ...sent, statusCode: reply.status, body: textOf(reply) } };
});
