'use client';

import { useQuery } from '@tanstack/react-query';
import { useParams } from 'next/navigation';
import type { ReactNode } from 'react';
import { request } from '@/app/_api/graphql';
import { ButtonLink } from '@/app/_ui/button';
import { NoSuch } from '@/app/_ui/no-such';
import { Loaded } from '@/app/_ui/states';
import { SCHEMA, schemaKey } from '../documents';
import { SchemaEditor } from './schema-editor';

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
          <NoSuch thing="schema" action={<ButtonLink href="/schemas">All schemas</ButtonLink>} />
        )
      }
    </Loaded>
  );
}
