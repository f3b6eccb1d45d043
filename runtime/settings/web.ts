import { BlockList } from 'node:net';
import ipaddr from 'ipaddr.js';
import type { Mailer } from '@/domain/access/accounts/mailer';
import { Refusal } from '@/model/errors';
import type { Environment } from './settings';

// An admin waits for an invitation to be sent, and the library's own limits are minutes.
const SMTP_TIMEOUT_MS = 15_000;

/** The server is the operator's choice and not a tenant's, so the outbound guard does not apply. */
export function readMailer({
  MILLRACE_SMTP_URL: url,
  MILLRACE_MAIL_FROM: from,
}: Environment): Mailer | undefined {
  if (!url) return undefined;
  if (!/^smtps?:\/\/./.test(url) || !URL.canParse(url))
    throw new Refusal(
      'BAD_INPUT',
      'MILLRACE_SMTP_URL must be an address such as smtps://user:password@mail.example.com.',
    );
  if (!from?.includes('@'))
    throw new Refusal('BAD_INPUT', 'Set MILLRACE_MAIL_FROM to the address that mail is sent from.');

  return async ({ to, ...mail }) => {
    const { createTransport } = await import('nodemailer');
    const transport = createTransport({
      url,
      connectionTimeout: SMTP_TIMEOUT_MS,
      greetingTimeout: SMTP_TIMEOUT_MS,
      socketTimeout: SMTP_TIMEOUT_MS,
    });
    // As an object, so that a comma in the address does not make two of it.
    await transport.sendMail({
      ...mail,
      from,
      to: { name: '', address: to },
      headers: { 'Auto-Submitted': 'auto-generated' },
    });
  };
}

export function readTrustedProxies({ MILLRACE_TRUSTED_PROXIES: text }: Environment): BlockList | undefined {
  if (!text) return undefined;
  const proxies = new BlockList();
  for (const entry of text.split(/[\s,]+/).filter(Boolean)) {
    const range = entry.includes('/') ? entry : `${entry}/${entry.includes(':') ? 128 : 32}`;
    if (!ipaddr.isValidCIDR(range))
      throw new Refusal(
        'BAD_INPUT',
        `MILLRACE_TRUSTED_PROXIES must list addresses or ranges such as 10.0.0.0/8, not "${entry}".`,
      );
    const [address, prefix] = ipaddr.parseCIDR(range);
    proxies.addSubnet(address.toString(), prefix, address.kind());
  }
  return proxies;
}
