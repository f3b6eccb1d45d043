import type { Metadata } from 'next';

export { EditorView as default } from '@/app/_features/editor/editor-view';

export const metadata: Metadata = { title: 'Editor' };
