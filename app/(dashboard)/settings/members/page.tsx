import type { Metadata } from 'next';
import type { ReactNode } from 'react';
import { Members } from '@/app/_features/settings/members';

export const metadata: Metadata = { title: 'Members' };

export default function Page(): ReactNode {
  return <Members />;
}
