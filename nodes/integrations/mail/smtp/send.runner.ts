import { Readable } from 'node:stream';
import type { SentMessageInfo } from 'nodemailer/lib/smtp-connection';
import { LIMITS } from '@/model/limits';
import { defineRunner } from '@/model/node-runner';
import { openConnection } from '@/nodes/kit/connections/open';
import { withClient } from '@/nodes/kit/connections/with-client';
import { smtpConnection } from '../connections/smtp';
import { smtpSendNode } from '../sending/definitions';
import { mimeOf } from '../sending/mime';
import { givenOriginal } from '../sending/original';
import { outgoingOf, sentOutput } from '../sending/outgoing';
import { everyAddress, senderField } from '../sending/recipients';
import { smtpClient } from './client';

/** A server drops a mail whose end it never gets, so a failure before that has sent nothing. */
function* untilItsEnd(source: Buffer, atEnd: () => void): Generator<Buffer> {
  yield source;
  atEnd();
}

export const smtpSendRunner = defineRunner(smtpSendNode, async (context) => {
  const { config, services, evaluate, log, markSent } = context;
  const server = await openConnection(services, config.connection, [smtpConnection]);
  const from = senderField(evaluate, config.from);
  const mail = await outgoingOf(context, {
    sender: from.address,
    original: givenOriginal(context),
    attachmentLimitBytes: LIMITS.mailBytes,
  });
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
});
