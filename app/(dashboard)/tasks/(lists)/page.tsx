import type { Metadata } from 'next';

export { TaskList as default } from '@/app/_features/tasks/task-list';

export const metadata: Metadata = { title: 'Tasks' };
