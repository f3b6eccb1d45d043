import { z } from 'zod';
import type { TesterContext, WithSingletons } from '@/model/connection-type';
import { StepError } from '@/model/errors';
import { requestAsAccount } from '@/nodes/kit/connections/as-account';
import { GMAIL_URL, type GmailFields } from '../connections/gmail';
import { isSameAddress } from '../message/address';
import { Rest, textOf } from '../transport/rest';
import { delegatedToken } from './delegation';

export const GMAIL_ROOT = '/gmail/v1/users/me';

export interface Gmail {
  rest: Rest;
  address: string;
  /** Where the mailbox's history stood when it was opened. It has 64 bits, so it stays text. */
  historyId: string;
}

const profile = z.object({ emailAddress: z.string(), historyId: z.string() });

/** `mailbox` is what the node's `impersonationEmail` says. */
export async function openGmail(
  context: WithSingletons<TesterContext<GmailFields>>,
  mailbox?: string,
): Promise<Gmail> {
  const { fields, network, signal } = context;
  const isDelegated = 'privateKey' in fields;
  const accessToken = isDelegated ? delegatedToken({ ...context, fields }, mailbox) : context.accessToken;
  const rest = new Rest({
    name: 'Gmail',
    baseUrl: fields.baseUrl ?? GMAIL_URL,
    signal,
    request: (request) => requestAsAccount(network, { accessToken }, request),
    isThrottled: (reply) => reply.status === 403 && /(rate|daily)LimitExceeded/i.test(textOf(reply)),
  });
  const { emailAddress, historyId } = await rest.read(profile, { path: `${GMAIL_ROOT}/profile` });
  if (mailbox && !isDelegated && !isSameAddress(mailbox, emailAddress))
    throw new StepError(
      'CONNECTION',
      `The connection is signed in as ${emailAddress}; only a service account can use ${mailbox}.`,
    );
  return { rest, address: emailAddress, historyId };
}
