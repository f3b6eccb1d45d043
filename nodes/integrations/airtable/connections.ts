import { z } from 'zod';
import { defineConnectionType, type FieldsOf } from '@/model/connection-type';
import { baseUrl, baseUrlField } from '@/nodes/kit/connections/base-url';
import { trimmedText } from '@/nodes/kit/connections/server-fields';

export const API_URL = 'https://api.airtable.com';
const SIGN_IN_URL = 'https://airtable.com';
const SCOPES = ['data.records:read', 'data.records:write', 'schema.bases:read'];

function summary({ apiUrl = API_URL }: { apiUrl?: string | undefined }): string {
  return new URL(apiUrl).host;
}

const tokenConnection = defineConnectionType({
  type: 'airtable.token',
  title: 'Airtable access token',
  description: 'Reads and writes Airtable with a personal access token.',
  schema: z.strictObject({
    token: trimmedText().regex(/^[\x21-\x7e]*$/, 'must be one word of ASCII characters'),
    apiUrl: baseUrl(),
  }),
  form: {
    token: { label: 'Token', secret: true, hint: `Give it your bases, and the scopes ${SCOPES.join(', ')}.` },
    apiUrl: baseUrlField('API address', API_URL),
  },
  summary,
});

const accountConnection = defineConnectionType({
  type: 'airtable.oauth',
  title: 'Airtable account',
  description: 'Reads and writes Airtable as a person who signs in, through an OAuth integration of yours.',
  schema: z.strictObject({
    clientId: trimmedText(),
    clientSecret: trimmedText().optional(),
    apiUrl: baseUrl(),
    signInUrl: baseUrl(),
  }),
  form: {
    clientId: { label: 'Client ID', hint: `Of an integration with the scopes ${SCOPES.join(', ')}.` },
    clientSecret: { label: 'Client secret', secret: true, hint: 'If the integration has one.' },
    apiUrl: baseUrlField('API address', API_URL),
    signInUrl: baseUrlField('Sign-in address', SIGN_IN_URL),
  },
  oauth: ({ clientId, clientSecret, signInUrl = SIGN_IN_URL }) => ({
    authorizeUrl: `${signInUrl}/oauth2/v1/authorize`,
    tokenUrl: `${signInUrl}/oauth2/v1/token`,
    clientId,
    clientSecret,
    clientAuthentication: 'basic',
    scopes: SCOPES,
  }),
  summary,
});

export const AIRTABLE_CONNECTIONS = [tokenConnection, accountConnection];

export type AirtableFields = FieldsOf<(typeof AIRTABLE_CONNECTIONS)[number]>;
