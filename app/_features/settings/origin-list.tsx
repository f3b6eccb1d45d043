'use client';

import { useMutation } from '@tanstack/react-query';
import { type ReactNode, useState } from 'react';
import { graphql, request } from '@/app/_api/graphql';
import type { NodeOf } from '@/app/_api/use-pages';
import { pagesOf, usePages } from '@/app/_api/use-pages';
import { Button } from '@/app/_ui/button';
import { ConfirmButton } from '@/app/_ui/confirm-button';
import { Field } from '@/app/_ui/field';
import { Form } from '@/app/_ui/form';
import { SectionHeader } from '@/app/_ui/header';
import { Empty } from '@/app/_ui/states';
import { type Column, Table, timeColumn } from '@/app/_ui/table';

const ORIGINS = graphql(`
  query AllowedOrigins($after: String) {
    allowedOrigins(after: $after) { nodes { id origin createdAt } pageInfo { hasNextPage endCursor } }
  }
`);
const ADD = graphql('mutation AddOrigin($origin: String!) { addAllowedOrigin(origin: $origin) { id } }');
const REMOVE = graphql('mutation RemoveOrigin($id: ID!) { removeAllowedOrigin(id: $id) { id } }');

type Origin = NodeOf<typeof ORIGINS>;

function columnsWith(refresh: () => unknown): Column<Origin>[] {
  return [
    { title: 'Origin', cell: ({ origin }) => <span className="font-medium">{origin}</span> },
    timeColumn('Allowed', 'createdAt'),
    {
      title: 'Access',
      width: 'w-28',
      cell: ({ id, origin }) => (
        <ConfirmButton
          label="Remove"
          question={`Remove ${origin}?`}
          action={() => request(REMOVE, { id }).then(refresh)}
        >
          Calls from its pages are refused from now on.
        </ConfirmButton>
      ),
    },
  ];
}

export function OriginList(): ReactNode {
  const [origin, setOrigin] = useState('');
  const pages = usePages(['origins'], pagesOf(ORIGINS));
  const { mutate, error, isPending } = useMutation({
    mutationFn: () => request(ADD, { origin }),
    onSuccess() {
      setOrigin('');
      return pages.refetch();
    },
  });
  return (
    <>
      <SectionHeader title="Allowed origins" />
      <Form onSubmit={() => mutate()} className="grid max-w-xl grid-cols-[1fr_auto] gap-2 px-4 pb-4 md:px-6">
        <Field
          label="Origin"
          value={origin}
          onChange={(event) => setOrigin(event.target.value)}
          placeholder="https://app.example.com"
          hint="Its pages may call the API and webhooks with this organization's keys and tokens, never with cookies."
          error={error?.message}
          required
        />
        <Button type="submit" disabled={isPending} className="mt-6">
          Allow
        </Button>
      </Form>
      <Table
        label="Allowed origins"
        pages={pages}
        columns={columnsWith(() => pages.refetch())}
        empty={
          <Empty title="No other site may call the API">
            Add one if its pages call Millrace from a browser. Servers and scripts need no entry.
          </Empty>
        }
      />
    </>
  );
}
