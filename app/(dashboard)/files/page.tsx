import type { Metadata } from 'next';
import type { ReactNode } from 'react';
import { FilesView } from '@/app/_features/files/files-view';

export const metadata: Metadata = { title: 'Files' };

export default function Page(): ReactNode {
  return <FilesView />;
}
