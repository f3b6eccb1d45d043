import type { Metadata } from 'next';

export { Databases as default } from '@/app/_features/databases/databases';

export const metadata: Metadata = { title: 'Databases' };
