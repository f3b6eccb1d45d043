import type { Metadata } from 'next';
import type { ReactNode } from 'react';
import { SchemaEditor } from '@/app/_features/schemas/editor/schema-editor';

export const metadata: Metadata = { title: 'New schema' };

export default function NewSchemaPage(): ReactNode {
  return <SchemaEditor />;
}
