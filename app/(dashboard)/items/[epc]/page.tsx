import type { Metadata } from 'next';
import type { ReactNode } from 'react';
import { ItemView } from '@/app/_features/items/item-view';

export const metadata: Metadata = { title: 'Item' };

export default function Page(): ReactNode {
  return <ItemView />;
}
