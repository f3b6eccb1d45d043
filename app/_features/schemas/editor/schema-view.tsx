'use client';

import { useParams } from 'next/navigation';
import type { ReactNode } from 'react';
import { useRootField } from '@/app/_api/graphql';
import { LoadedOne } from '@/app/_ui/no-such';
import { SCHEMA, schemaKey } from '../documents';
import { SchemaEditor } from './schema-editor';

export function SchemaView(): ReactNode {
  const { id } = useParams<{ id: string }>();
  const query = useRootField(schemaKey(id), SCHEMA, { id });
  return (
    <LoadedOne query={query} thing="schema" href="/schemas" link="All schemas">
      {(stored) => <SchemaEditor key={id} stored={stored} />}
    </LoadedOne>
  );
}
