import type { ReactNode } from 'react';
import { PageHeader } from '@/app/_ui/header';
import { DevicesNavigation } from './navigation';

export default function DevicesLayout({ children }: { children: ReactNode }): ReactNode {
  return (
    <>
      <PageHeader title="Devices" />
      <DevicesNavigation />
      {children}
    </>
  );
}
