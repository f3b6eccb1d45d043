import { SMTPServer } from 'smtp-server';
import { afterAll } from 'vitest';

function fromQuotedPrintable(text: string) {
  return text
    .replaceAll('=\r\n', '')
    .replace(/=([\dA-F]{2})/g, (_, hex) => String.fromCharCode(Number.parseInt(hex, 16)));
}

/** An SMTP server on loopback. It turns down addresses that begin with `refused`. */
export async function startMailServer() {
  const mails = [];
  const server = new SMTPServer({
    disabledCommands: ['AUTH', 'STARTTLS'],
    disableReverseLookup: true,
    onRcptTo: ({ address }, _session, done) =>
      done(address.startsWith('refused') ? new Error('No such mailbox') : undefined),
    async onData(stream, { envelope }, done) {
      const text = fromQuotedPrintable(Buffer.concat(await stream.toArray()).toString());
      mails.push({ to: envelope.rcptTo.map(({ address }) => address).join(), text });
      done();
    },
  });
  await new Promise((resolve) => server.listen(0, '127.0.0.1', resolve));
  afterAll(() => new Promise((resolve) => server.close(resolve)));
  return {
    env: {
      MILLRACE_SMTP_URL: `smtp://127.0.0.1:${server.server.address().port}`,
      MILLRACE_MAIL_FROM: 'millrace@example.com',
    },
    to: (address) => mails.filter(({ to }) => to === address).map(({ text }) => text),
  };
}
