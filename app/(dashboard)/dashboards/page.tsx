import type { Metadata } from 'next';

export { DashboardList as default } from '@/app/_features/dashboards/dashboard-list';

export const metadata: Metadata = { title: 'Dashboards' };
