import type { Metadata } from 'next';
import type { ReactNode } from 'react';
import { SiteList } from '@/app/_features/devices/lists/site-list';

export const metadata: Metadata = { title: 'Sites' };

export default function Page(): ReactNode {
  return <SiteList />;
}
