import type { Metadata } from 'next';

export { Members as default } from '@/app/_features/settings/members';

export const metadata: Metadata = { title: 'Members' };
