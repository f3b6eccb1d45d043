import type { Metadata } from 'next';

export { ConnectionList as default } from '@/app/_features/connections/connection-list';

export const metadata: Metadata = { title: 'Connections' };
