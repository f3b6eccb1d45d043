import type { Metadata } from 'next';
import type { ReactNode } from 'react';
import { ProcessView } from '@/app/_features/processes/process/process-view';

export const metadata: Metadata = { title: 'Process' };

export default function Page(): ReactNode {
  return <ProcessView />;
}
