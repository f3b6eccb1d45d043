import type { Metadata } from 'next';
import type { ReactNode } from 'react';
import { RetentionSettings } from '@/app/_features/retention/retention-settings';

export const metadata: Metadata = { title: 'Retention' };

export default function Page(): ReactNode {
  return <RetentionSettings />;
}
