import type { Metadata } from 'next';
import type { ReactNode } from 'react';
import { LazyExplorer } from '@/app/_features/api-explorer/lazy-explorer';

export const metadata: Metadata = { title: 'API explorer' };

export default function ExplorerPage(): ReactNode {
  return <LazyExplorer />;
}
