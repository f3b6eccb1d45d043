import type { Metadata } from 'next';

export { ResetForm as default } from '@/app/_features/entry/reset-form';

export const metadata: Metadata = { title: 'New password' };
