import type { Metadata } from 'next';

export { OriginList as default } from '@/app/_features/settings/origin-list';

export const metadata: Metadata = { title: 'Allowed origins' };
