import { eq } from 'drizzle-orm';
import { devices } from '@/db/schema/devices';
import { facilities, placedReaders, zoneMaps } from '@/db/schema/places';
import type { ChoiceSource } from '@/domain/resources/choices/source';
import { ABSENT, UNZONED } from '@/model/items';
import type { DeviceContext } from '../devices/context';

export const ITEM_CHOICE_SOURCES: ChoiceSource<DeviceContext>[] = [
  {
    name: 'item.zones',
    permission: 'device:read',
    async list({ db }, { organizationId }) {
      const { readerZone, antennaZones } = placedReaders;
      const [readers, maps] = await db.tenant(organizationId, (tx) =>
        Promise.all([
          tx
            .select({ name: devices.name, readerZone, antennaZones })
            .from(placedReaders)
            .innerJoin(devices, eq(devices.id, placedReaders.deviceId)),
          tx.select({ zones: zoneMaps.zones }).from(zoneMaps).where(eq(zoneMaps.isCurrent, true)),
        ]),
      );
      const names = new Set([
        ...readers.flatMap((reader) => [
          reader.readerZone ?? reader.name,
          ...reader.antennaZones.map(({ zone }) => zone),
        ]),
        ...maps.flatMap(({ zones }) => zones.map(({ name }) => name)),
      ]);
      return [
        ...[...names].sort((a, b) => a.localeCompare(b)).map((value) => ({ value })),
        { value: ABSENT, detail: 'New, or no longer read' },
        { value: UNZONED, detail: 'Located outside all zones' },
      ];
    },
  },
  {
    name: 'item.facilities',
    permission: 'device:read',
    list: ({ db }, { organizationId }) =>
      db.tenant(organizationId, (tx) =>
        tx.select({ value: facilities.name }).from(facilities).orderBy(facilities.name),
      ),
  },
];
