import type { Metadata } from 'next';
import type { ReactNode } from 'react';
import { TaskView } from '@/app/_features/tasks/task-view';

export const metadata: Metadata = { title: 'Task' };

export default function Page(): ReactNode {
  return <TaskView />;
}
