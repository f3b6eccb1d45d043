import type { Metadata } from 'next';
import type { ReactNode } from 'react';
import { DefinitionView } from '@/app/_features/devices/definition/definition-view';

export const metadata: Metadata = { title: 'Device definition' };

export default function Page(): ReactNode {
  return <DefinitionView />;
}
