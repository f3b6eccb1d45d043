import type { Metadata } from 'next';
import type { ReactNode } from 'react';
import { SetupForm } from '@/app/_features/entry/setup-form';

export const metadata: Metadata = { title: 'Set up' };

export default function Page(): ReactNode {
  return <SetupForm />;
}
