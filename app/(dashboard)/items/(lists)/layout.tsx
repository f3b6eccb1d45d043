import type { ReactNode } from 'react';
import { PageHeader } from '@/app/_ui/header';
import { Tabs } from '@/app/_ui/tabs';

const TABS = [
  { title: 'Items', href: '/items' },
  { title: 'Floor plan', href: '/items/plan' },
  { title: 'History', href: '/items/history' },
];

export default function ItemsLayout({ children }: { children: ReactNode }): ReactNode {
  return (
    <>
      <PageHeader title="Items" />
      <Tabs label="Items" tabs={TABS} />
      {children}
    </>
  );
}
