import type { Metadata } from 'next';
import type { ReactNode } from 'react';
import { DeadLetterList } from '@/app/_features/devices/lists/dead-letter-list';

export const metadata: Metadata = { title: 'Dead letters' };

export default function Page(): ReactNode {
  return <DeadLetterList />;
}
