import type { Metadata } from 'next';

export { RunList as default } from '@/app/_features/runs/run-list';

export const metadata: Metadata = { title: 'Runs' };
