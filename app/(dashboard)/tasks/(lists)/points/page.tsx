import type { Metadata } from 'next';
import type { ReactNode } from 'react';
import { PointList } from '@/app/_features/tasks/point-list';

export const metadata: Metadata = { title: 'Logical points' };

export default function Page(): ReactNode {
  return <PointList />;
}
