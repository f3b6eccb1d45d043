import type { Metadata } from 'next';
import type { ReactNode } from 'react';
import { ResetForm } from './reset-form';

export const metadata: Metadata = { title: 'New password' };

export default function Page(): ReactNode {
  return <ResetForm />;
}
