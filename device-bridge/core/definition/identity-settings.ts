import { z } from 'zod';
import { setting } from './settings';

export function certificateSetting(
  label: string,
  description: string,
  text: z.ZodString = z.string(),
): z.ZodDefault<z.ZodString> {
  const placeholder = '-----BEGIN CERTIFICATE-----';
  return setting(label, text.default(''), { control: 'textarea', description, placeholder });
}

export function privateKeySetting(label: string): z.ZodOptional<z.ZodString> {
  return setting(label, z.string().optional(), {
    control: 'password',
    description: 'In PEM, with no passphrase.',
  });
}

export const SIGN_IN_SETTINGS = {
  username: setting('User name', z.string().max(1_000).default('')),
  password: setting('Password', z.string().optional(), { control: 'password' }),
};
