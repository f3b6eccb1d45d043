import type { Metadata } from 'next';
import type { ReactNode } from 'react';
import { Inbox } from '@/app/_features/approvals/inbox';

export const metadata: Metadata = { title: 'Approvals' };

export default function Page(): ReactNode {
  return <Inbox />;
}
