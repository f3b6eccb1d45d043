import type { Metadata } from 'next';

export { FilesView as default } from '@/app/_features/files/files-view';

export const metadata: Metadata = { title: 'Files' };
