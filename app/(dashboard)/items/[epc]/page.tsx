import type { Metadata } from 'next';

export { ItemView as default } from '@/app/_features/items/item-view';

export const metadata: Metadata = { title: 'Item' };
