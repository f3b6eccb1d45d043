import { z } from 'zod';
import { defineConnectionType, type FieldsOf } from '@/model/connection-type';
import { baseUrl, baseUrlField } from '@/nodes/kit/connections/base-url';
import { trimmedText } from '@/nodes/kit/connections/server-fields';
import { mailAddress } from '../message/address';

export const GRAPH_URL = 'https://graph.microsoft.com';

const SIGN_IN_URL = 'https://login.microsoftonline.com';

export const outlookAccount = defineConnectionType({
  type: 'outlook.oauth',
  title: 'Outlook account',
  description: 'Reads and sends the mail of one Microsoft 365 or Outlook.com account, whose owner signs in.',
  schema: z.strictObject({
    clientId: trimmedText(),
    clientSecret: trimmedText(),
    tenant: trimmedText()
      .regex(/^\w[\w.-]*$/, "must be a directory's ID or domain, or common")
      .default('common'),
    sharedMailbox: mailAddress().optional(),
    baseUrl: baseUrl(),
    signInUrl: baseUrl(),
  }),
  form: {
    clientId: { label: 'Client ID', hint: 'The application ID of an app registration in Microsoft Entra.' },
    clientSecret: { label: 'Client secret', secret: true, hint: "The secret's value, and not its ID." },
    tenant: { label: 'Tenant', hint: "Your directory's ID, unless the app is open to all accounts." },
    sharedMailbox: { label: 'Shared mailbox', hint: "To use this mailbox in place of the account's own." },
    baseUrl: baseUrlField('API address', GRAPH_URL),
    signInUrl: baseUrlField('Sign-in address', SIGN_IN_URL),
  },
  oauth: ({ clientId, clientSecret, tenant, sharedMailbox, signInUrl = SIGN_IN_URL }) => ({
    authorizeUrl: `${signInUrl}/${tenant}/oauth2/v2.0/authorize`,
    tokenUrl: `${signInUrl}/${tenant}/oauth2/v2.0/token`,
    clientId,
    clientSecret,
    scopes: [
      'offline_access',
      'User.Read',
      ...['Mail.ReadWrite', 'Mail.Send'].map((scope) => (sharedMailbox ? `${scope}.Shared` : scope)),
    ],
    parameters: { prompt: 'select_account' },
  }),
  summary: (fields) => fields.baseUrl ?? 'Outlook',
});

export type OutlookFields = FieldsOf<typeof outlookAccount>;
