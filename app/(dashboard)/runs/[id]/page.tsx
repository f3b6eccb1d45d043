import type { Metadata } from 'next';
import type { ReactNode } from 'react';
import { RunView } from '@/app/_features/runs/run/run-view';

export const metadata: Metadata = { title: 'Run' };

export default function Page(): ReactNode {
  return <RunView />;
}
