import type { Metadata } from 'next';
import type { ReactNode } from 'react';
import { ConfigurationList } from '@/app/_features/places/configurations/configuration-list';

export const metadata: Metadata = { title: 'Configurations' };

export default function Page(): ReactNode {
  return <ConfigurationList />;
}
