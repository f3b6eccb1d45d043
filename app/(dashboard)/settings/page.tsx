import type { Metadata } from 'next';

export { ApiKeys as default } from '@/app/_features/settings/api-keys';

export const metadata: Metadata = { title: 'Settings' };
