import type { Metadata } from 'next';
import type { ReactNode } from 'react';
import { Wall } from '@/app/_features/dashboards/wall';

export const metadata: Metadata = { title: 'Dashboard' };

export default function WallPage(): ReactNode {
  return <Wall />;
}
