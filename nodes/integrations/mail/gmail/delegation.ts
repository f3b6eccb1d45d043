import type { TesterContext, WithSingletons } from '@/model/connection-type';
import { StepError } from '@/model/errors';
import type { AccessToken } from '@/model/oauth';
import { cachedToken } from '@/nodes/kit/connections/token-cache';
import { requestTokens, type Tokens } from '@/nodes/kit/connections/token-endpoint';
import { GMAIL_SCOPES, googleTokenUrl, type ServiceAccountFields } from '../connections/gmail';

function allowedMailbox({ allowedMailboxes }: ServiceAccountFields, wanted: string | undefined): string {
  const mailbox = wanted ?? (allowedMailboxes.length === 1 ? allowedMailboxes[0] : undefined);
  if (mailbox && allowedMailboxes.includes(mailbox)) return mailbox;
  throw new StepError(
    'CONNECTION',
    wanted
      ? `The mailbox ${wanted} is not among the service account's allowed mailboxes.`
      : 'The service account has several allowed mailboxes; name one in "impersonationEmail".',
  );
}

async function assertion(fields: ServiceAccountFields, mailbox: string): Promise<string> {
  const { importPKCS8, SignJWT } = await import('jose');
  const key = await importPKCS8(fields.privateKey, 'RS256').catch(() => {
    throw new StepError('CONNECTION', "The service account's key is damaged; paste its whole file again.");
  });
  return new SignJWT({ scope: GMAIL_SCOPES.join(' ') })
    .setProtectedHeader({ alg: 'RS256', typ: 'JWT' })
    .setIssuer(fields.serviceAccountEmail)
    .setSubject(mailbox)
    .setAudience(googleTokenUrl({}))
    .setIssuedAt()
    .setExpirationTime('10m')
    .sign(key);
}

/** A service account's tokens for one of its allowed mailboxes. */
export function delegatedToken(
  { fields, network, singletons, secrets }: WithSingletons<TesterContext<ServiceAccountFields>>,
  wanted: string | undefined,
): AccessToken {
  const mailbox = allowedMailbox(fields, wanted);

  async function issue(): Promise<Tokens> {
    const grant = {
      grant_type: 'urn:ietf:params:oauth:grant-type:jwt-bearer',
      assertion: await assertion(fields, mailbox),
    };
    secrets?.push(grant.assertion);
    return requestTokens(network, { tokenUrl: googleTokenUrl(fields) }, grant).catch((error: unknown) => {
      if (!(error instanceof StepError) || error.options.retryable) throw error;
      const advice = `Check that ${mailbox} exists, and that the service account has domain-wide delegation.`;
      throw new StepError(error.code, `${error.message} ${advice}`);
    });
  }

  return async (rejected) => {
    const accessToken = await cachedToken(singletons, [fields, mailbox], issue, rejected);
    if (!secrets?.includes(accessToken)) secrets?.push(accessToken);
    return accessToken;
  };
}
