import type { Metadata } from 'next';
import type { ReactNode } from 'react';
import { SchemaView } from '@/app/_features/schemas/editor/schema-view';

export const metadata: Metadata = { title: 'Schema' };

export default function SchemaPage(): ReactNode {
  return <SchemaView />;
}
