import type { Metadata } from 'next';
import type { ReactNode } from 'react';
import { DefinitionView } from './definition-view';

export const metadata: Metadata = { title: 'Device definition' };

export default function Page(): ReactNode {
  return <DefinitionView />;
}
