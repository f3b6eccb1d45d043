'use client';

import { useQuery } from '@tanstack/react-query';
import { useParams } from 'next/navigation';
import type { ReactNode } from 'react';
import { request } from '@/app/_api/graphql';
import { ButtonLink } from '@/app/_ui/button';
import { Empty, Loaded } from '@/app/_ui/states';
import { SchemaEditor } from '../_editor/schema-editor';
import { SCHEMA, schemaKey } from '../documents';

export function SchemaView(): ReactNode {
  const { id } = useParams<{ id: string }>();
  const query = useQuery({
    queryKey: schemaKey(id),
    queryFn: async () => (await request(SCHEMA, { id })).schema,
  });
  return (
    <Loaded query={query}>
      {(stored) =>
        stored ? (
          <SchemaEditor key={id} stored={stored} />
        ) : (
          <Empty
            title="There is no such schema"
            action={<ButtonLink href="/schemas">All schemas</ButtonLink>}
          >
            It may have been deleted.
          </Empty>
        )
      }
    </Loaded>
  );
}
