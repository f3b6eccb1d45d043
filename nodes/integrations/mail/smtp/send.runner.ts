import { Readable } from 'node:stream';
import type { SentMessageInfo } from 'nodemailer/lib/smtp-connection';
import { LIMITS } from '@/model/limits';
import { openConnection } from '@/nodes/kit/connections/open';
import { withClient } from '@/nodes/kit/connections/with-client';
import { defineSender } from '@/nodes/kit/sender';
import { smtpConnection } from '../connections/smtp';
import { smtpSendNode } from '../sending/definitions';
import { recordedMail, relayRequest } from '../sending/draft';
import { mimeOf } from '../sending/mime';
import { outgoingOf, sentOutput } from '../sending/outgoing';
import { everyAddress } from '../sending/recipients';
import { smtpClient } from './client';

/** A server drops a mail whose end it never gets, so a failure before that has sent nothing. */
function* untilItsEnd(source: Buffer, atEnd: () => void): Generator<Buffer> {
  yield source;
  atEnd();
}

export const smtpSendRunner = defineSender(smtpSendNode, {
  request: (context) => relayRequest(context, LIMITS.mailBytes),
  record: recordedMail,
  async send({ from, draft }, context) {
    const { config, services, log, markSent } = context;
    const server = await openConnection(services, config.connection, [smtpConnection]);
    const mail = outgoingOf(context, draft, from.address);
    const source = await mimeOf(mail, { from });
    const envelope = { from: from.address, to: everyAddress(mail), size: source.length };
    const sent = await withClient(context, smtpClient, server, ({ connection, command }) =>
      command<SentMessageInfo>((done) =>
        connection.send(envelope, Readable.from(untilItsEnd(source, markSent)), done),
      ),
    );
    // The others have their mail, so a failure and a retry would send it to them twice.
    const { accepted = [], rejected = [], rejectedErrors = [] } = sent ?? {};
    for (const { recipient, response } of rejectedErrors)
      log('warn', `The server turned down ${recipient}: ${response}`);
    return { output: { ...sentOutput('smtp', mail), recipients: accepted, rejected } };
  },
});
