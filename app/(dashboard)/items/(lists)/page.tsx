import type { Metadata } from 'next';
import type { ReactNode } from 'react';
import { ItemList } from '@/app/_features/items/item-list';

export const metadata: Metadata = { title: 'Items' };

export default function Page(): ReactNode {
  return <ItemList />;
}
