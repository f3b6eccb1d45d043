import type { Metadata } from 'next';

export { JoinForm as default } from '@/app/_features/entry/join-form';

export const metadata: Metadata = { title: 'Join' };
