import Link from 'next/link';
import type { ReactNode } from 'react';
import { graphql, request } from '@/app/_api/graphql';
import { OnlineState } from '@/app/_features/devices/online-state';
import { Empty } from '@/app/_ui/states';
import { TwoLines } from '@/app/_ui/table';
import { Toolbar } from '@/app/_ui/toolbar';
import { READER_TYPE_LABELS } from '@/model/places/readers';
import { AddButton, ChangeMenu, confirmingChange } from '../changes';
import type { Facility, Reader } from './documents';
import { ReaderDialog } from './reader-dialog';

const UNPLACE = graphql(
  'mutation UnplaceReader($deviceId: ID!) { unplaceReader(deviceId: $deviceId) { type } }',
);

function summaryOf({ device, type, floor, readerZone, antennaZones }: Reader): string {
  const zones = antennaZones.map(({ antenna, zone }) => `${antenna}: ${zone}`);
  const rest = `${zones.length > 0 ? 'others' : 'zone'}: ${readerZone ?? device.name}`;
  return [READER_TYPE_LABELS[type], floor, ...zones, rest].filter(Boolean).join(' · ');
}

export function ReadersTab({ facility }: { facility: Facility }): ReactNode {
  return (
    <>
      <Toolbar about="The devices that jobs here use, and the zones of their antennas.">
        <AddButton
          label="Add a reader"
          dialog={(onClose) => <ReaderDialog facility={facility} onClose={onClose} />}
        />
      </Toolbar>
      {facility.readers.length === 0 && (
        <Empty title="No readers here yet">Add one of your devices. A simulated reader will do.</Empty>
      )}
      <ul aria-label="Readers">
        {facility.readers.map((reader) => {
          const { id: deviceId, name, online } = reader.device;
          return (
            <li
              key={deviceId}
              className="flex items-center gap-4 border-b px-4 py-1.5 first:border-t md:px-6"
            >
              <div className="min-w-0 flex-1">
                <TwoLines below={summaryOf(reader)}>
                  <Link href={`/devices/${deviceId}`} className="font-medium hover:underline">
                    {name}
                  </Link>
                </TwoLines>
              </div>
              <OnlineState online={online} />
              <ChangeMenu
                dialogs={{
                  Edit: (onClose) => <ReaderDialog facility={facility} saved={reader} onClose={onClose} />,
                  Remove: confirmingChange({
                    label: 'Remove',
                    question: `Remove ${name}?`,
                    action: () => request(UNPLACE, { deviceId }),
                    effect: 'Its zones and position are forgotten. The device stays.',
                  }),
                }}
              />
            </li>
          );
        })}
      </ul>
    </>
  );
}
