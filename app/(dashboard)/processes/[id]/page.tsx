import type { Metadata } from 'next';

export { ProcessView as default } from '@/app/_features/processes/process/process-view';

export const metadata: Metadata = { title: 'Process' };
