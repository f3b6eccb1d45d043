import type { Metadata } from 'next';

export { PointList as default } from '@/app/_features/tasks/point-list';

export const metadata: Metadata = { title: 'Logical points' };
