import type { Metadata } from 'next';

export { ConfigurationList as default } from '@/app/_features/places/configurations/configuration-list';

export const metadata: Metadata = { title: 'Configurations' };
