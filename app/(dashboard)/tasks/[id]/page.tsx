import type { Metadata } from 'next';

export { TaskView as default } from '@/app/_features/tasks/task-view';

export const metadata: Metadata = { title: 'Task' };
