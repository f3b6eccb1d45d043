import type { Metadata } from 'next';

export { Account as default } from '@/app/_features/settings/account';

export const metadata: Metadata = { title: 'Your account' };
