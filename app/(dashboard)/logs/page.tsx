import type { Metadata } from 'next';
import type { ReactNode } from 'react';
import { LogView } from './log-view';

export const metadata: Metadata = { title: 'Logs' };

export default function Page(): ReactNode {
  return <LogView />;
}
