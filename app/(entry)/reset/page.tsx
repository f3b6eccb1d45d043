import type { Metadata } from 'next';
import type { ReactNode } from 'react';
import { ResetForm } from '@/app/_features/entry/reset-form';

export const metadata: Metadata = { title: 'New password' };

export default function Page(): ReactNode {
  return <ResetForm />;
}
