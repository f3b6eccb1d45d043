import type { Metadata } from 'next';

export { Organization as default } from '@/app/_features/settings/organization';

export const metadata: Metadata = { title: 'Organization' };
