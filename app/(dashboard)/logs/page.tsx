import type { Metadata } from 'next';

export { LogView as default } from '@/app/_features/logs/log-view';

export const metadata: Metadata = { title: 'Logs' };
