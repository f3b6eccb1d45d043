import type { ReactNode } from 'react';
import { DevicesNavigation } from '@/app/_features/devices/lists/navigation';
import { PageHeader } from '@/app/_ui/header';

export default function DevicesLayout({ children }: { children: ReactNode }): ReactNode {
  return (
    <>
      <PageHeader title="Devices" />
      <DevicesNavigation />
      {children}
    </>
  );
}
