import type { Metadata } from 'next';
import type { ReactNode } from 'react';
import { EditorView } from '@/app/_features/editor/editor-view';

export const metadata: Metadata = { title: 'Editor' };

export default function Page(): ReactNode {
  return <EditorView />;
}
