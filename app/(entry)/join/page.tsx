import type { Metadata } from 'next';
import type { ReactNode } from 'react';
import { JoinForm } from '@/app/_features/entry/join-form';

export const metadata: Metadata = { title: 'Join' };

export default function Page(): ReactNode {
  return <JoinForm />;
}
