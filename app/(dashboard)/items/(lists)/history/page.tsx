import type { Metadata } from 'next';

export { History as default } from '@/app/_features/items/history';

export const metadata: Metadata = { title: 'History of items' };
