import type { Metadata } from 'next';

export { LinkedApproval as default } from '@/app/_features/approvals/linked-approval';

export const metadata: Metadata = { title: 'Approval' };
