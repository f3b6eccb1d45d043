import type { Metadata } from 'next';

export { SchemaView as default } from '@/app/_features/schemas/editor/schema-view';

export const metadata: Metadata = { title: 'Schema' };
