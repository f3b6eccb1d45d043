import Link from 'next/link';
import type { ReactNode } from 'react';
import { graphql, useRootField } from '@/app/_api/graphql';
import { Fault, type FieldProps } from './controls/frame';
import { ChoiceField } from './scalar-fields';

const NAMES = graphql(`
  query ConnectionNames($types: [String!]) { connections(first: 1000, types: $types) { nodes { name } } }
`);

export function ConnectionField({ types, ...props }: FieldProps & { types: string[] | null }): ReactNode {
  // A new one is made in another tab.
  const { data, error } = useRootField(
    ['connections', 'names', types],
    NAMES,
    { types },
    { refetchOnWindowFocus: 'always' },
  );
  const options = data?.nodes.map(({ name }) => ({ value: name, label: name })) ?? [];
  return (
    <div className="flex flex-col gap-1">
      <ChoiceField {...props} options={options} />
      <Fault>{error?.message}</Fault>
      <Link href="/settings/connections" target="_blank" className="w-fit text-accent text-small underline">
        Manage connections
      </Link>
    </div>
  );
}
