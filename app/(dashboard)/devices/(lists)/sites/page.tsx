import type { Metadata } from 'next';

export { SiteList as default } from '@/app/_features/devices/lists/site-list';

export const metadata: Metadata = { title: 'Sites' };
