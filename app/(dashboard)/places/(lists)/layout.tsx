import type { ReactNode } from 'react';
import { PageHeader } from '@/app/_ui/header';
import { Tabs } from '@/app/_ui/tabs';

const TABS = [
  { title: 'Facilities', href: '/places' },
  { title: 'Configurations', href: '/places/configurations' },
  { title: 'Recipes', href: '/places/recipes' },
  { title: 'Jobs', href: '/places/jobs' },
];

export default function PlacesLayout({ children }: { children: ReactNode }): ReactNode {
  return (
    <>
      <PageHeader title="Places" />
      <Tabs label="Places" tabs={TABS} />
      {children}
    </>
  );
}
