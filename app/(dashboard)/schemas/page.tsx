import type { Metadata } from 'next';

export { SchemaList as default } from '@/app/_features/schemas/schema-list';

export const metadata: Metadata = { title: 'Schemas' };
