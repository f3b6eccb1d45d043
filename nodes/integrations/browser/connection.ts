import { z } from 'zod';
import { defineConnectionType, type FieldsOf } from '@/model/connection-type';
import {
  allowedHosts,
  allowedHostsField,
  hostsInBrief,
  onAllowedHost,
  webAddress,
} from '@/nodes/core/http/allowed-hosts';
import { password, signInForm, trimmedText } from '@/nodes/kit/connections/server-fields';

const selectorField = { advanced: true, keepsSecrets: () => true } as const;

export const signInConnection = defineConnectionType({
  type: 'browser.login',
  title: 'Website sign-in',
  description: 'A user name and password that the browser node types into a website.',
  schema: z
    .strictObject({
      signInUrl: webAddress(),
      username: trimmedText(),
      password: password(),
      allowedHosts: allowedHosts(),
      usernameSelector: trimmedText().optional(),
      passwordSelector: trimmedText().optional(),
      submitSelector: trimmedText().optional(),
      signedInSelector: trimmedText().optional(),
    })
    .superRefine(onAllowedHost('signInUrl')),
  form: {
    signInUrl: {
      label: 'Sign-in page',
      placeholder: 'https://portal.example.com/login',
      keepsSecrets: () => true,
    },
    ...signInForm,
    allowedHosts: {
      ...allowedHostsField,
      placeholder: 'portal.example.com',
      hint: 'The password is typed nowhere else. One a line; write http:// before a host that has no HTTPS.',
    },
    usernameSelector: {
      ...selectorField,
      label: 'User name field',
      hint: 'A selector. Without it, the first text field of the form.',
    },
    passwordSelector: {
      ...selectorField,
      label: 'Password field',
      hint: 'Without it, the first password field.',
    },
    submitSelector: { ...selectorField, label: 'Sign-in button', hint: 'Without it, Enter is pressed.' },
    signedInSelector: {
      ...selectorField,
      label: 'Sign of success',
      placeholder: 'text=Sign out',
      hint: 'What shows only once signed in. Without it, success is that the password field goes away.',
    },
  },
  summary: (fields) => `${fields.username} at ${hostsInBrief(fields)}`,
});

export type SignInFields = FieldsOf<typeof signInConnection>;
