import type { ImapFlow } from 'imapflow';
import { z } from 'zod';
import { unlessAborted } from '@/lib/abort';
import type { ClientKind } from '@/model/clients';
import { messageOf, StepError } from '@/model/errors';
import { networkFailure } from '@/model/network-faults';
import { guardedLookup } from '@/nodes/kit/connections/guarded-lookup';
import type { ImapFields } from '../connections/imap';
import { isWrongEncryption } from '../transport/server-security';

const IDLE_TIMEOUT_MS = 120_000;

const refusal = z.object({
  authenticationFailed: z.boolean().optional(),
  mailboxMissing: z.boolean().optional(),
  serverResponseCode: z.string().optional(),
  responseText: z.string().optional(),
});

/** For `catch`. */
export function imapFailure({ host, port }: ImapFields): (error: unknown) => never {
  return (error) => {
    const { authenticationFailed, mailboxMissing, serverResponseCode, responseText } =
      refusal.safeParse(error).data ?? {};
    if (authenticationFailed && serverResponseCode !== 'UNAVAILABLE')
      throw new StepError(
        'CONNECTION',
        `${host} turned down the user name or password: ${responseText ?? messageOf(error)}`,
      );
    if (responseText)
      throw new StepError('IMAP', `${host} answered: ${responseText}`, { retryable: !mailboxMissing });
    if (isWrongEncryption(messageOf(error)))
      throw new StepError('CONNECTION', `${host} does not speak TLS on port ${port}; try STARTTLS.`);
    throw networkFailure(`read mail at ${host}:${port}`, error);
  };
}

export const imapClient: ClientKind<ImapFields, ImapFlow> = {
  name: 'imap',
  async open({ fields, network, signal }) {
    const { host, port, security, caCertificate: ca, username: user, password: pass } = fields;
    const { ImapFlow: Client } = await import('imapflow');
    const client = new Client({
      host,
      port,
      secure: security === 'tls',
      // True makes it a must, so a password never goes in the clear because someone hid the offer.
      doSTARTTLS: security === 'starttls',
      // The library hands these to its plain sockets too.
      tls: { ca, lookup: await guardedLookup(network, { host, port }) },
      auth: { user, pass },
      logger: false,
      disableAutoIdle: true,
      socketTimeout: IDLE_TIMEOUT_MS,
    });
    // The command in flight fails with the same error.
    client.on('error', () => {});
    await unlessAborted(client.connect(), signal).catch((error: unknown) => {
      client.close();
      imapFailure(fields)(error);
    });
    return client;
  },
  isUsable: (client) => client.usable,
  close: (client) => void client.close(),
};
