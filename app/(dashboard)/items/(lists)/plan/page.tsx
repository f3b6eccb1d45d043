import type { Metadata } from 'next';

export { LivePlan as default } from '@/app/_features/items/live-plan';

export const metadata: Metadata = { title: 'Floor plan' };
