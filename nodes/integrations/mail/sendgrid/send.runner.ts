import { StepError } from '@/model/errors';
import { LIMITS } from '@/model/limits';
import { openConnection } from '@/nodes/kit/connections/open';
import { defineSender } from '@/nodes/kit/sender';
import { sendgridConnection } from '../connections/sendgrid';
import type { Address } from '../message/address';
import { sendgridSendNode } from '../sending/definitions';
import { recordedMail, relayRequest } from '../sending/draft';
import { type Outgoing, outgoingOf, sentOutput } from '../sending/outgoing';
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

export const sendgridSendRunner = defineSender(sendgridSendNode, {
  request: (context) => relayRequest(context, LIMITS.sendgridAttachmentBytes),
  record: recordedMail,
  async send({ from, draft }, context) {
    const { config, services, signal } = context;
    const { fields } = await openConnection(services, config.connection, [sendgridConnection]);
    const mail = outgoingOf(context, draft, from.address);
    const rest = openSendgrid({ fields, network: services.network, signal });
    const reply = await rest.send({
      method: 'POST',
      path: '/v3/mail/send',
      json: await requestOf(from, mail),
    });
    const sent = sentOutput('sendgrid', mail, { id: reply.headers['x-message-id'] });
    return { output: { ...sent, statusCode: reply.status, body: textOf(reply) } };
  },
});
