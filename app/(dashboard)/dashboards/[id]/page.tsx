import type { Metadata } from 'next';

export { DashboardView as default } from '@/app/_features/dashboards/dashboard-view';

export const metadata: Metadata = { title: 'Dashboard' };
