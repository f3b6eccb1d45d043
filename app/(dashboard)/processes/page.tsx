import type { Metadata } from 'next';
import type { ReactNode } from 'react';
import { ProcessList } from '@/app/_features/processes/process-list';

export const metadata: Metadata = { title: 'Processes' };

export default function Page(): ReactNode {
  return <ProcessList />;
}
