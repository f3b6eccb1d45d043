import type { Metadata } from 'next';
import type { ReactNode } from 'react';
import { LivePlan } from '@/app/_features/items/live-plan';

export const metadata: Metadata = { title: 'Floor plan' };

export default function Page(): ReactNode {
  return <LivePlan />;
}
