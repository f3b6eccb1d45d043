import type { ReactNode } from 'react';
import { SettingsNavigation } from '@/app/_features/settings/navigation';
import { PageHeader } from '@/app/_ui/header';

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
