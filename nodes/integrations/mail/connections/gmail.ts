import { z } from 'zod';
import { defineConnectionType, type FieldsOf } from '@/model/connection-type';
import { formHints } from '@/model/form-hints';
import { baseUrl, baseUrlField } from '@/nodes/kit/connections/base-url';
import { trimmedText } from '@/nodes/kit/connections/server-fields';
import { mailAddress } from '../message/address';

export const GMAIL_URL = 'https://gmail.googleapis.com';
export const GMAIL_SCOPES = ['readonly', 'send'].map(
  (right) => `https://www.googleapis.com/auth/gmail.${right}`,
);

const SIGN_IN_URL = 'https://accounts.google.com';
const MAX_MAILBOXES = 1_000;
const PRIVATE_KEY = /^-----BEGIN PRIVATE KEY-----[\s\w+/=]+-----END PRIVATE KEY-----$/;

const addresses = { baseUrl: baseUrl(), signInUrl: baseUrl() };
const addressesForm = {
  baseUrl: baseUrlField('API address', GMAIL_URL),
  signInUrl: baseUrlField('Sign-in address', SIGN_IN_URL),
};

export function googleTokenUrl({ signInUrl }: { signInUrl?: string | undefined }): string {
  return `${signInUrl ?? 'https://oauth2.googleapis.com'}/token`;
}

export const gmailAccount = defineConnectionType({
  type: 'gmail.oauth',
  title: 'Gmail account',
  description: 'Reads and sends the mail of one Google account, whose owner signs in.',
  schema: z.strictObject({ clientId: trimmedText(), clientSecret: trimmedText(), ...addresses }),
  form: {
    clientId: {
      label: 'Client ID',
      hint: 'Of a web application in the Google Cloud console, with the Gmail API on.',
    },
    clientSecret: { label: 'Client secret', secret: true },
    ...addressesForm,
  },
  oauth: ({ clientId, clientSecret, signInUrl }) => ({
    authorizeUrl: `${signInUrl ?? SIGN_IN_URL}/o/oauth2/v2/auth`,
    tokenUrl: googleTokenUrl({ signInUrl }),
    clientId,
    clientSecret,
    scopes: GMAIL_SCOPES,
    // Without both, Google gives a refresh token only the first time, or never.
    parameters: { access_type: 'offline', prompt: 'consent' },
  }),
  summary: (fields) => fields.baseUrl ?? 'Gmail',
});

const keyFile = z.object({
  private_key: z.string(),
  client_email: z.string(),
  project_id: z.string().optional(),
});

/** Only the key is kept secret. The rest of its file is words and addresses that errors need to be able to say. */
function withKeyFileRead(given: unknown): unknown {
  try {
    const fields = z.looseObject({ privateKey: z.string() }).parse(given);
    const file = keyFile.parse(JSON.parse(fields.privateKey.trim()));
    const project = file.project_id && { projectId: file.project_id };
    return { ...fields, privateKey: file.private_key, serviceAccountEmail: file.client_email, ...project };
  } catch {
    return given;
  }
}

export const gmailServiceAccount = defineConnectionType({
  type: 'gmail.serviceAccount',
  title: 'Google service account',
  description: 'Reads and sends the mail of chosen Google Workspace mailboxes, with nobody signing in.',
  schema: z.preprocess(
    withKeyFileRead,
    z.strictObject({
      privateKey: trimmedText().regex(
        PRIVATE_KEY,
        "must be the whole text of the service account's JSON key file",
      ),
      allowedMailboxes: z.array(mailAddress()).min(1).max(MAX_MAILBOXES),
      serviceAccountEmail: mailAddress(),
      projectId: trimmedText().optional(),
      ...addresses,
    }),
  ),
  form: {
    privateKey: {
      label: 'Key file',
      control: 'multiline',
      secret: true,
      hint: 'Paste the JSON key of a service account that has domain-wide delegation.',
    },
    allowedMailboxes: {
      label: 'Allowed mailboxes',
      control: 'lines',
      placeholder: 'orders@example.com',
      hint: 'One a line. Nodes can use no others.',
      keepsSecrets: (before, after) => after.every((mailbox) => before.includes(mailbox)),
    },
    serviceAccountEmail: { label: 'Service account', hint: 'Read from the key file.', advanced: true },
    projectId: {
      label: 'Project',
      hint: 'Read from the key file.',
      advanced: true,
      keepsSecrets: () => true,
    },
    ...addressesForm,
  },
  summary: (fields) => [fields.allowedMailboxes.join(', '), fields.baseUrl].filter(Boolean).join(' at '),
});

export const GMAIL_CONNECTIONS = [gmailAccount, gmailServiceAccount];

export type GmailFields = FieldsOf<(typeof GMAIL_CONNECTIONS)[number]>;
export type ServiceAccountFields = FieldsOf<typeof gmailServiceAccount>;

/** A node's field. */
export function impersonationEmail(): z.ZodOptional<z.ZodString> {
  return mailAddress()
    .optional()
    .describe('For a service account: which of its allowed mailboxes to use, if it has several.')
    .register(formHints, { label: 'Mailbox', advanced: true });
}
