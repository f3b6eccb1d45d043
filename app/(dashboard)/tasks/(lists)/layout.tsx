import type { ReactNode } from 'react';
import { PageHeader } from '@/app/_ui/header';
import { Tabs } from '@/app/_ui/tabs';

const LISTS = [
  { title: 'Tasks', href: '/tasks' },
  { title: 'Logical points', href: '/tasks/points' },
];

export default function Layout({ children }: { children: ReactNode }): ReactNode {
  return (
    <>
      <PageHeader title="Tasks" />
      <Tabs label="Tasks" tabs={LISTS} />
      {children}
    </>
  );
}
