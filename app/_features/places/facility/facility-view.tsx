'use client';

import { useParams, useRouter, useSearchParams } from 'next/navigation';
import type { ReactNode } from 'react';
import { graphql, request, useRootField } from '@/app/_api/graphql';
import { PageHeader } from '@/app/_ui/header';
import { LoadedOne } from '@/app/_ui/no-such';
import { Tabs } from '@/app/_ui/tabs';
import { ChangeMenu, confirmingChange, namingChange } from '../changes';
import { FACILITY, type Facility } from './documents';
import { ReadersTab } from './readers-tab';
import { ZonesTab } from './zones-tab';

const RENAME = graphql(
  'mutation RenameFacility($id: ID!, $name: String!) { renameFacility(id: $id, name: $name) { id } }',
);
const DELETE = graphql('mutation DeleteFacility($id: ID!) { deleteFacility(id: $id) { id } }');

function Found({ facility }: { facility: Facility }): ReactNode {
  const { id } = facility;
  const router = useRouter();
  const showsReaders = useSearchParams().get('tab') === 'readers';
  return (
    <>
      <PageHeader title={facility.name} parent={{ title: 'Places', href: '/places' }}>
        <ChangeMenu
          dialogs={{
            Rename: namingChange({
              title: 'Rename facility',
              name: facility.name,
              save: (name) => request(RENAME, { id, name }),
            }),
            Delete: confirmingChange({
              label: 'Delete',
              question: `Delete ${facility.name}?`,
              action: () => request(DELETE, { id }).then(() => router.push('/places')),
              effect: 'Its floors, zone maps and past jobs go with it. Its readers stay as devices.',
            }),
          }}
        />
      </PageHeader>
      <Tabs
        label="Facility"
        tabs={[
          { title: 'Floor plan', href: `/places/${id}`, isCurrent: !showsReaders },
          { title: 'Readers', href: `/places/${id}?tab=readers`, isCurrent: showsReaders },
        ]}
      />
      {/* It stays in the page, so that unsaved zones outlive a look at the readers. */}
      <div hidden={showsReaders}>
        <ZonesTab facility={facility} />
      </div>
      {showsReaders && <ReadersTab facility={facility} />}
    </>
  );
}

export function FacilityView(): ReactNode {
  const { id } = useParams<{ id: string }>();
  const query = useRootField(['places', 'facility', id], FACILITY, { id });
  return (
    <LoadedOne query={query} thing="facility" href="/places" link="See all facilities">
      {(facility) => <Found key={id} facility={facility} />}
    </LoadedOne>
  );
}
