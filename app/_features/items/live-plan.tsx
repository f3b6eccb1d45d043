'use client';

import { type ReactNode, useState } from 'react';
import { useRootField } from '@/app/_api/graphql';
import { ButtonLink } from '@/app/_ui/button';
import { namesById, Select } from '@/app/_ui/select';
import { Empty, Loaded } from '@/app/_ui/states';
import { FACILITIES, LAYOUT } from './documents';
import { LiveFloor } from './live-floor';

const LAYOUT_REFRESH_MS = 10_000;

export function LivePlan(): ReactNode {
  const [chosen, setChosen] = useState<{ facilityId?: string; floorId?: string }>({});
  const facilities = useRootField(['planFacilities'], FACILITIES, {});
  const id = chosen.facilityId ?? facilities.data?.nodes[0]?.id ?? '';
  const layout = useRootField(
    ['planLayout', id],
    LAYOUT,
    { id },
    { enabled: id !== '', refetchInterval: LAYOUT_REFRESH_MS },
  );
  const floors = layout.data?.floors ?? [];
  const floor = floors.find((each) => each.id === chosen.floorId) ?? floors[0];
  return (
    <Loaded query={facilities}>
      {({ nodes: all }) =>
        all.length === 0 ? (
          <Empty title="No facilities yet" action={<ButtonLink href="/places">Go to Places</ButtonLink>}>
            Add one with its readers and zones, and start a job.
          </Empty>
        ) : (
          <>
            <div className="grid grid-cols-2 gap-3 border-b px-4 py-3 md:px-6 lg:grid-cols-4">
              <Select
                label="Facility"
                value={id}
                options={namesById(all)}
                onChange={(picked) => setChosen({ facilityId: picked })}
              />
              {floor && (
                <Select
                  label="Floor"
                  value={floor.id}
                  options={namesById(floors)}
                  onChange={(picked) => setChosen({ facilityId: id, floorId: picked })}
                />
              )}
            </div>
            <Loaded query={layout}>
              {(facility) =>
                facility ? (
                  <LiveFloor key={floor?.id ?? id} facility={facility} floor={floor} />
                ) : (
                  <Empty title="This facility has been deleted" />
                )
              }
            </Loaded>
          </>
        )
      }
    </Loaded>
  );
}
