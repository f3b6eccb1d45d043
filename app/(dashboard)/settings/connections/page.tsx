import type { Metadata } from 'next';
import type { ReactNode } from 'react';
import { ConnectionList } from './connection-list';

export const metadata: Metadata = { title: 'Connections' };

export default function ConnectionsPage(): ReactNode {
  return <ConnectionList />;
}
