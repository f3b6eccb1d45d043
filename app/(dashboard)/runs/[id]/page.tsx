import type { Metadata } from 'next';

export { RunView as default } from '@/app/_features/runs/run/run-view';

export const metadata: Metadata = { title: 'Run' };
