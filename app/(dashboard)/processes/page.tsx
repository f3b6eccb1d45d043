import type { Metadata } from 'next';

export { ProcessList as default } from '@/app/_features/processes/process-list';

export const metadata: Metadata = { title: 'Processes' };
