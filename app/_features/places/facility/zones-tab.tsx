import { type ReactNode, useState } from 'react';
import { graphql, request, useRequest } from '@/app/_api/graphql';
import { Button } from '@/app/_ui/button';
import type { DrawDialog } from '@/app/_ui/open-dialog';
import { namesById, Select } from '@/app/_ui/select';
import { Loaded, Notice } from '@/app/_ui/states';
import { useLeaveWarning } from '@/app/_ui/use-leave-warning';
import type { Zone } from '@/lib/geometry';
import { ChangeMenu, confirmingChange, namingChange, useChange } from '../changes';
import { CREATE_MAP, type Facility, type Floor, PICTURE, UPDATE_MAP, type ZoneMap } from './documents';
import { PictureDialog } from './picture-dialog';
import { ZoneEditor } from './zone-editor';

const CREATE_FLOOR = graphql(
  'mutation CreateFloor($facilityId: ID!, $name: String!) { createFloor(facilityId: $facilityId, name: $name) { id } }',
);
const RENAME_FLOOR = graphql(
  'mutation RenameFloor($id: ID!, $name: String!) { renameFloor(id: $id, name: $name) { id } }',
);
const DELETE_FLOOR = graphql('mutation DeleteFloor($id: ID!) { deleteFloor(id: $id) { id } }');
const DELETE_MAP = graphql('mutation DeleteZoneMap($id: ID!) { deleteZoneMap(id: $id) { id } }');
const MAKE_CURRENT = graphql(
  'mutation SetCurrentZoneMap($facilityId: ID!, $id: ID!) { setCurrentZoneMap(facilityId: $facilityId, zoneMapId: $id) { id } }',
);

const NO_ZONES: Zone[] = [];

function naming(title: string, save: (name: string) => Promise<unknown>, name?: string): DrawDialog {
  return namingChange({ title, name, save });
}

function mapDialogs(
  facilityId: string,
  map: ZoneMap,
  show: (id: string) => void,
): Record<string, DrawDialog> {
  const { id } = map;
  const create = (zones: Zone[]) => async (name: string) =>
    show((await request(CREATE_MAP, { facilityId, name, zones })).createZoneMap.id);
  return {
    ...(!map.current && {
      'Make current': confirmingChange({
        label: 'Make current',
        question: `Make ${map.name} current?`,
        action: () => request(MAKE_CURRENT, { facilityId, id }),
        effect: 'Location jobs report its zones from now on.',
      }),
    }),
    'New zone map': naming('New zone map', create([])),
    'Copy zone map': namingChange({
      title: 'Copy zone map',
      suggestion: `${map.name} copy`,
      save: create(map.zones),
    }),
    'Rename zone map': naming('Rename zone map', (name) => request(UPDATE_MAP, { id, name }), map.name),
    'Delete zone map': confirmingChange({
      label: 'Delete',
      question: `Delete ${map.name}?`,
      action: () => request(DELETE_MAP, { id }),
      effect: 'Its zones on all floors go with it.',
    }),
  };
}

export function ZonesTab({ facility }: { facility: Facility }): ReactNode {
  const { id: facilityId, floors, zoneMaps } = facility;
  const [floorId, setFloorId] = useState('');
  const [mapId, setMapId] = useState('');
  const [draft, setDraft] = useState<{ zones: Zone[]; from: ZoneMap | undefined }>();
  const floor = floors.find(({ id }) => id === floorId) ?? (floors[0] as Floor);
  const chosen =
    zoneMaps.find(({ id }) => id === mapId) ?? zoneMaps.find(({ current }) => current) ?? zoneMaps[0];
  // A draft stays with the map and revision that it began from, whichever becomes current meanwhile.
  const map = draft ? draft.from : chosen;
  const { id } = floor;
  const picture = useRequest(['places', 'picture', id], PICTURE, { id });
  const saving = useChange<void>(
    () =>
      map
        ? request(UPDATE_MAP, { id: map.id, revision: map.revision, zones: draft?.zones })
        : request(CREATE_MAP, { facilityId, name: 'Zones', zones: draft?.zones }),
    () => setDraft(undefined),
  );
  useLeaveWarning(draft !== undefined);

  // These would change what an unsaved draft was made from.
  const floorChanges = !draft && {
    'Rename floor': naming('Rename floor', (name) => request(RENAME_FLOOR, { id, name }), floor.name),
    'Delete floor': confirmingChange({
      label: 'Delete',
      question: `Delete ${floor.name}?`,
      action: () => request(DELETE_FLOOR, { id }),
      effect: 'It must have no zones or readers.',
    }),
  };
  const maps = zoneMaps.map((each) => ({
    id: each.id,
    name: each.current ? `${each.name} (current)` : each.name,
  }));
  return (
    <>
      <div className="flex flex-wrap items-end gap-2 border-b px-4 py-2 md:px-6">
        <Select label="Floor" options={namesById(floors)} value={id} onChange={setFloorId} />
        <ChangeMenu
          dialogs={{
            'New floor': naming('New floor', async (name) =>
              setFloorId((await request(CREATE_FLOOR, { facilityId, name })).createFloor.id),
            ),
            'Picture of the floor': (onClose) =>
              picture.data && (
                <PictureDialog floorId={id} stored={picture.data.floorPicture} onClose={onClose} />
              ),
            ...floorChanges,
          }}
        />
        {map && (
          <Select
            label="Zone map"
            options={namesById(maps)}
            value={map.id}
            disabled={Boolean(draft)}
            onChange={setMapId}
          />
        )}
        {map && !draft && <ChangeMenu dialogs={mapDialogs(facilityId, map, setMapId)} />}
        {draft && (
          <div className="ml-auto flex gap-2">
            <Button onClick={() => setDraft(undefined)}>Discard</Button>
            <Button look="primary" disabled={saving.isPending} onClick={() => saving.mutate()}>
              Save zones
            </Button>
          </div>
        )}
      </div>
      {draft && saving.error && <Notice tone="bad">{saving.error.message}</Notice>}
      <Loaded query={picture}>
        {({ floorPicture }) => (
          <ZoneEditor
            key={`${id} ${map?.id} ${floorPicture?.width}`}
            facility={facility}
            floor={floor.name}
            picture={floorPicture}
            zones={draft?.zones ?? map?.zones ?? NO_ZONES}
            onChange={(zones) => setDraft({ zones, from: map })}
          />
        )}
      </Loaded>
    </>
  );
}
