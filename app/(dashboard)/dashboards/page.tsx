import type { Metadata } from 'next';
import type { ReactNode } from 'react';
import { DashboardList } from '@/app/_features/dashboards/dashboard-list';

export const metadata: Metadata = { title: 'Dashboards' };

export default function DashboardsPage(): ReactNode {
  return <DashboardList />;
}
