import type { Metadata } from 'next';
import type { ReactNode } from 'react';
import { Organization } from '@/app/_features/settings/organization';

export const metadata: Metadata = { title: 'Organization' };

export default function Page(): ReactNode {
  return <Organization />;
}
