import type { Metadata } from 'next';
import { type ReactNode, Suspense } from 'react';
import { Databases } from '@/app/_features/databases/databases';

export const metadata: Metadata = { title: 'Databases' };

export default function Page(): ReactNode {
  return (
    <Suspense>
      <Databases />
    </Suspense>
  );
}
