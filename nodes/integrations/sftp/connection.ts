import { z } from 'zod';
import { defineConnectionType, type FieldsOf } from '@/model/connection-type';
import {
  addressFields,
  addressForm,
  password,
  signInForm,
  trimmedText,
} from '@/nodes/kit/connections/server-fields';
import { fingerprintsIn } from './host-key';

export const sftpConnection = defineConnectionType({
  type: 'sftp',
  title: 'SFTP',
  description: 'A server of files over SSH, by password or key. Nothing is sent until its host key is known.',
  schema: z
    .strictObject({
      ...addressFields(22),
      username: trimmedText(),
      password: password().optional(),
      privateKey: z.string().trim().min(1).max(100_000).optional(),
      passphrase: password().optional(),
      hostKeys: trimmedText()
        .refine(
          (text) => fingerprintsIn(text).length > 0,
          'must hold a fingerprint such as SHA256:…, or a public key',
        )
        .optional(),
    })
    .refine((fields) => fields.password ?? fields.privateKey, {
      path: ['password'],
      error: 'or a private key is needed',
    }),
  form: {
    ...addressForm('files.example.com'),
    ...signInForm,
    privateKey: {
      label: 'Private key',
      control: 'multiline',
      secret: true,
      hint: 'As OpenSSH or PuTTY saves it.',
    },
    passphrase: { label: 'Passphrase of the key', secret: true, advanced: true },
    hostKeys: {
      label: 'Host keys',
      control: 'multiline',
      placeholder: 'SHA256:…',
      hint: 'Fingerprints or public keys, one a line. Test shows the one that the server gives.',
      keepsSecrets: (before, after) =>
        before === undefined || fingerprintsIn(after).every((key) => fingerprintsIn(before).includes(key)),
    },
  },
  summary: ({ username, host, port }) => `${username}@${host}:${port}`,
});

export type SftpFields = FieldsOf<typeof sftpConnection>;
