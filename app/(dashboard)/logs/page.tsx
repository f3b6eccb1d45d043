import type { Metadata } from 'next';
import type { ReactNode } from 'react';
import { LogView } from '@/app/_features/logs/log-view';

export const metadata: Metadata = { title: 'Logs' };

export default function Page(): ReactNode {
  return <LogView />;
}
