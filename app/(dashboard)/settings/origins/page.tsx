import type { Metadata } from 'next';
import type { ReactNode } from 'react';
import { OriginList } from '@/app/_features/settings/origin-list';

export const metadata: Metadata = { title: 'Allowed origins' };

export default function OriginsPage(): ReactNode {
  return <OriginList />;
}
