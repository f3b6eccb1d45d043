'use client';

import { useQueryClient } from '@tanstack/react-query';
import { useRouter, useSearchParams } from 'next/navigation';
import type { ReactNode } from 'react';
import { graphql, request, useRootField } from '@/app/_api/graphql';
import { useViewer } from '@/app/_api/use-viewer';
import { ButtonLink } from '@/app/_ui/button';
import { ConfirmButton } from '@/app/_ui/confirm-button';
import { PageHeader } from '@/app/_ui/header';
import { LoadedOne } from '@/app/_ui/no-such';
import { Notice } from '@/app/_ui/states';
import type { JsonObject } from '@/lib/json';
import { type Definition, READ_DEFINITION } from '../documents';
import { DefinitionEditor, LIST } from './definition-editor';
import { DefinitionSummary } from './definition-summary';
import { copyOf, documentOf, EXAMPLE } from './starting-points';

const DELETE = graphql(
  'mutation DeleteDeviceDefinition($name: String!) { deleteDeviceDefinition(name: $name) { name } }',
);

const PARENT = { title: 'Definitions', href: LIST };

function New({ initial }: { initial: JsonObject }): ReactNode {
  return (
    <>
      <PageHeader title="New definition" parent={PARENT} />
      <DefinitionEditor name={undefined} initial={initial} />
    </>
  );
}

function Stored({ deviceCount, ...definition }: Definition & { deviceCount: number }): ReactNode {
  const router = useRouter();
  const client = useQueryClient();
  const mayWrite = useViewer().can('device:write');
  const { name, displayName, builtIn } = definition;
  const mayEdit = mayWrite && !builtIn;
  async function remove(): Promise<void> {
    await request(DELETE, { name });
    client.removeQueries({ queryKey: ['deviceDefinitions'], exact: true });
    router.push(LIST);
  }
  return (
    <>
      <PageHeader
        title={displayName}
        parent={PARENT}
        badge={builtIn && <span className="text-muted">Built in</span>}
      >
        {mayWrite && <ButtonLink href={`/devices/definition?copy=${name}`}>Make a copy</ButtonLink>}
        {mayEdit && (
          <ConfirmButton label="Delete" question={`Delete ${displayName}?`} action={remove}>
            It is gone for good.
          </ConfirmButton>
        )}
      </PageHeader>
      {mayEdit && deviceCount > 0 && (
        <Notice tone="caution">
          Saving holds at once for{' '}
          {deviceCount === 1 ? 'the device that has' : `the ${deviceCount} devices that have`} this
          definition. A setting that you remove loses its values, and events that no longer fit become dead
          letters.
        </Notice>
      )}
      {mayEdit ? (
        <DefinitionEditor name={name} initial={documentOf(definition)} />
      ) : (
        <DefinitionSummary {...definition} />
      )}
    </>
  );
}

/** `?name=` opens a definition, and `?copy=` starts a new one from it. */
export function DefinitionView(): ReactNode {
  const search = useSearchParams();
  const name = search.get('name') ?? search.get('copy');
  // The editor starts from the first that it is given, which must not be one from an earlier visit.
  const options = { enabled: name !== null, gcTime: 0 };
  const query = useRootField(['deviceDefinition', name], READ_DEFINITION, { name: name ?? '' }, options);
  if (name === null) return <New initial={EXAMPLE} />;
  return (
    <LoadedOne query={query} thing="definition" href={LIST} link="See all definitions">
      {(found) =>
        search.has('name') ? <Stored key={name} {...found} /> : <New key={name} initial={copyOf(found)} />
      }
    </LoadedOne>
  );
}
