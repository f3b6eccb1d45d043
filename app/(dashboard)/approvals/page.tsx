import type { Metadata } from 'next';

export { Inbox as default } from '@/app/_features/approvals/inbox';

export const metadata: Metadata = { title: 'Approvals' };
