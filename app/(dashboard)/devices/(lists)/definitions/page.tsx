import type { Metadata } from 'next';
import type { ReactNode } from 'react';
import { DefinitionList } from '@/app/_features/devices/lists/definition-list';

export const metadata: Metadata = { title: 'Device definitions' };

export default function Page(): ReactNode {
  return <DefinitionList />;
}
