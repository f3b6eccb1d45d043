import { z } from 'zod';
import type { ConnectionField } from '@/model/connection-type';

const MAX_ADDRESS_LENGTH = 2_000;

function isPlainAddress(text: string): boolean {
  const url = /^https?:\/\/[^?#\s]+$/i.test(text) ? URL.parse(text) : null;
  return url !== null && !url.username && !url.password;
}

/** A service's address where it is not the public one, as in a national cloud or behind a gateway. It ends in no slash. */
export function baseUrl(): z.ZodOptional<z.ZodString> {
  return z
    .string()
    .trim()
    .max(MAX_ADDRESS_LENGTH)
    .refine(isPlainAddress, 'must begin with https:// or http://, and hold no user name, password or query')
    .overwrite((text) => text.replace(/(?<!\/)\/+$/, ''))
    .optional();
}

/** It has no `keepsSecrets`, so a change needs every secret again and ends an account's sign-in. */
export function baseUrlField(label: string, publicUrl: string): ConnectionField<string | undefined> {
  return { label, placeholder: publicUrl, hint: 'Only for a national cloud or a gateway.', advanced: true };
}
