import type { Metadata } from 'next';
import type { ReactNode } from 'react';
import { ConnectionList } from '@/app/_features/connections/connection-list';

export const metadata: Metadata = { title: 'Connections' };

export default function ConnectionsPage(): ReactNode {
  return <ConnectionList />;
}
