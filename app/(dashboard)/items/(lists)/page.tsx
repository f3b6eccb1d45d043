import type { Metadata } from 'next';

export { ItemList as default } from '@/app/_features/items/item-list';

export const metadata: Metadata = { title: 'Items' };
