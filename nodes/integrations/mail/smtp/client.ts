import type SMTPConnection from 'nodemailer/lib/smtp-connection';
import { z } from 'zod';
import { unlessAborted } from '@/lib/abort';
import type { ClientKind } from '@/model/clients';
import { messageOf, StepError } from '@/model/errors';
import { networkFailure } from '@/model/network-faults';
import type { SmtpFields } from '../connections/smtp';
import { isWrongEncryption } from '../transport/server-security';

export interface SmtpSession {
  connection: SMTPConnection;
  /** Sends one command. After a failure the session is closed, since its state is unknown. */
  command<Result>(
    start: (done: (error?: Error | null, result?: Result) => void) => void,
  ): Promise<Result | undefined>;
  end(): void;
}

const MAX_REASON_LENGTH = 300;

const refusal = z.object({
  code: z.string().optional(),
  responseCode: z.number().optional(),
  response: z.string().optional(),
  rejected: z.array(z.string()).optional(),
});

function smtpFailure({ host, port }: SmtpFields, error: unknown): StepError {
  const { code, responseCode, response, rejected = [] } = refusal.safeParse(error).data ?? {};
  const said = (response ?? messageOf(error)).slice(0, MAX_REASON_LENGTH);
  const retryable = responseCode !== undefined && responseCode < 500;
  if (isWrongEncryption(said))
    return new StepError('CONNECTION', `${host} does not speak TLS on port ${port}; try STARTTLS.`);
  if (code === 'ETLS' && responseCode)
    return new StepError('CONNECTION', `${host} does not offer STARTTLS: ${said}`, { retryable });
  if (code === 'EAUTH')
    return new StepError('CONNECTION', `${host} turned down the user name or password: ${said}`, {
      retryable,
    });
  if (responseCode || code === 'EENVELOPE' || code === 'EMESSAGE')
    return new StepError('SMTP', `${host} turned down ${rejected.join(', ') || 'the mail'}: ${said}`, {
      retryable,
    });
  // The library puts a code of its own on a certificate's fault.
  if (/certificate/i.test(said)) return new StepError('NETWORK', `Could not trust ${host}: ${said}.`);
  return networkFailure(`send mail through ${host}:${port}`, error);
}

export const smtpClient: ClientKind<SmtpFields, SmtpSession> = {
  name: 'smtp',
  async open({ fields, network, signal }) {
    const { host, port, security, caCertificate: ca, username: user, password: pass } = fields;
    const { default: Connection } = await import('nodemailer/lib/smtp-connection');
    const socket = await network.dial({ host, port }, signal);
    const connection = new Connection({
      connection: socket,
      host,
      port,
      secure: security === 'tls',
      requireTLS: security === 'starttls',
      ignoreTLS: security === 'none',
      tls: { ca },
    });
    // The library reports a broken connection by an event, and may never call back.
    const ended = new AbortController();
    connection.on('error', (error) => ended.abort(error));
    connection.on('end', () => ended.abort(new Error('it closed the connection')));

    function end(): void {
      connection.close();
      socket.destroy();
    }

    const command: SmtpSession['command'] = (start) => {
      const { promise, resolve, reject } = Promise.withResolvers<never>();
      start((error, result) => (error ? reject(error) : resolve(result as never)));
      return unlessAborted(promise, ended.signal).catch((error: unknown) => {
        end();
        throw smtpFailure(fields, error);
      });
    };

    signal.addEventListener('abort', end);
    try {
      await command((done) => connection.connect(done));
      if (user) await command((done) => connection.login({ user, pass }, done));
    } finally {
      signal.removeEventListener('abort', end);
    }
    return { connection, command, end };
  },
  isUsable: ({ connection }) => !connection.destroyed,
  close: (session) => void session.end(),
};
