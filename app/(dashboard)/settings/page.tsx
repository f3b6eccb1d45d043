import type { Metadata } from 'next';
import type { ReactNode } from 'react';
import { ApiKeys } from '@/app/_features/settings/api-keys';

export const metadata: Metadata = { title: 'Settings' };

export default function Page(): ReactNode {
  return <ApiKeys />;
}
