import type { SettingField } from '@/model/devices/settings-schema';

export function certificateSetting(key: string, label: string, description: string): SettingField {
  return {
    type: 'textarea',
    key,
    label,
    description,
    placeholder: '-----BEGIN CERTIFICATE-----',
    rows: 4,
    default: '',
  };
}

export function privateKeySetting(key: string, label: string): SettingField {
  return { type: 'password', key, label, description: 'In PEM, with no passphrase.' };
}

export const SIGN_IN_SETTINGS: SettingField[] = [
  { type: 'text', key: 'username', label: 'User name', maxLength: 1_000, default: '' },
  { type: 'password', key: 'password', label: 'Password' },
];
