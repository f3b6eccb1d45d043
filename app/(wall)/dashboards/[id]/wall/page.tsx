import type { Metadata } from 'next';

export { Wall as default } from '@/app/_features/dashboards/wall';

export const metadata: Metadata = { title: 'Dashboard' };
