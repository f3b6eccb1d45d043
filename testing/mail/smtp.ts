import { buffer } from 'node:stream/consumers';
import { SMTPServer } from 'smtp-server';
import { readBack } from './mails';
import { addConnection } from './oauth';

const LOGIN = { username: 'mailer', password: 'a long mail password' };

const refusal = (responseCode, message) => Object.assign(new Error(message), { responseCode });

/**
 * An SMTP server on loopback that wants a password. It turns down addresses that begin with `refused`, and puts off
 * those that begin with `busy`. `sent` is shaped as `readBack` gives mails. `tls` is from `selfSigned`.
 */
export async function startSmtp({ security = 'none', tls = undefined, acceptAfterMs = 0 } = {}) {
  const sent = [];
  const server = new SMTPServer({
    ...(tls && { key: tls.key, cert: tls.certificate }),
    secure: security === 'tls',
    disabledCommands: security === 'none' ? ['STARTTLS'] : [],
    allowInsecureAuth: security === 'none',
    disableReverseLookup: true,
    closeTimeout: 1,
    onAuth: ({ username, password }, _session, done) =>
      username === LOGIN.username && password === LOGIN.password
        ? done(null, { user: username })
        : done(refusal(535, 'Wrong password')),
    onRcptTo({ address }, _session, done) {
      if (address.startsWith('refused')) return done(refusal(550, 'No such mailbox'));
      done(address.startsWith('busy') ? refusal(451, 'Try later') : undefined);
    },
    async onData(stream, { envelope, id: sessionId, secure }, done) {
      const raw = await buffer(stream);
      const mail = await readBack(raw);
      const unlisted = envelope.rcptTo
        .map(({ address }) => address)
        .filter((address) => ![...mail.to, ...mail.cc].includes(address));
      sent.push({ ...mail, bcc: unlisted, raw, sessionId, secure });
      setTimeout(done, acceptAfterMs);
    },
  });
  // A client that does not trust the certificate hangs up.
  server.on('error', () => {});
  await new Promise((resolve) => server.listen(0, '127.0.0.1', resolve));
  const fields = {
    host: tls ? 'localhost' : '127.0.0.1',
    port: server.server.address().port,
    security,
    caCertificate: tls?.certificate,
    ...LOGIN,
  };
  return {
    sent,
    fields,
    connect: (client, name = undefined) => addConnection(client, 'smtp', fields, name),
    [Symbol.asyncDispose]: () => new Promise((resolve) => server.close(resolve)),
  };
}
