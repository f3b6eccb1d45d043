import type { Metadata } from 'next';
import type { ReactNode } from 'react';
import { RetentionSettings } from './retention-settings';

export const metadata: Metadata = { title: 'Retention' };

export default function Page(): ReactNode {
  return <RetentionSettings />;
}
