'use client';

import dynamic from 'next/dynamic';
import type { ComponentType } from 'react';
import { Loading } from '@/app/_ui/states';

/** The editors are large, and the page around them should not wait for them. */
export const LazyExplorer: ComponentType = dynamic(async () => (await import('./explorer')).Explorer, {
  ssr: false,
  loading: () => <Loading />,
});
