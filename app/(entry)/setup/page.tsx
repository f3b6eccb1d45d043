import type { Metadata } from 'next';

export { SetupForm as default } from '@/app/_features/entry/setup-form';

export const metadata: Metadata = { title: 'Set up' };
