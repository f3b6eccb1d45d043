import type { Metadata } from 'next';
import type { ReactNode } from 'react';
import { SchemaList } from '@/app/_features/schemas/schema-list';

export const metadata: Metadata = { title: 'Schemas' };

export default function SchemasPage(): ReactNode {
  return <SchemaList />;
}
