import type { Metadata } from 'next';
import type { ReactNode } from 'react';
import { LinkedApproval } from '@/app/_features/approvals/linked-approval';

export const metadata: Metadata = { title: 'Approval' };

export default function Page(): ReactNode {
  return <LinkedApproval />;
}
