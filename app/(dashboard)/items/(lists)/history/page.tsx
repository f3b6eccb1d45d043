import type { Metadata } from 'next';
import type { ReactNode } from 'react';
import { History } from '@/app/_features/items/history';

export const metadata: Metadata = { title: 'History of items' };

export default function Page(): ReactNode {
  return <History />;
}
