import type { Metadata } from 'next';
import type { ReactNode } from 'react';
import { Account } from '@/app/_features/settings/account';

export const metadata: Metadata = { title: 'Your account' };

export default function Page(): ReactNode {
  return <Account />;
}
