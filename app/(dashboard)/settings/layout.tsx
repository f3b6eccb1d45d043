import type { ReactNode } from 'react';
import { PageHeader } from '@/app/_ui/header';
import { SettingsNavigation } from './navigation';

/** A page below this one begins with a `SectionHeader`. */
export default function SettingsLayout({ children }: { children: ReactNode }): ReactNode {
  return (
    <>
      <PageHeader title="Settings" />
      <SettingsNavigation />
      {children}
    </>
  );
}
