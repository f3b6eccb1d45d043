import { type ReactNode, useState } from 'react';
import { graphql, request } from '@/app/_api/graphql';
import { useEdit } from '@/app/_api/use-edit';
import { Button } from '@/app/_ui/button';
import { Checkbox } from '@/app/_ui/checkbox';
import { Field } from '@/app/_ui/field';
import type { FormText } from '@/app/_ui/form';
import { FormDialog } from '@/app/_ui/form-dialog';
import { namesById, Select } from '@/app/_ui/select';
import { Loaded } from '@/app/_ui/states';
import { type Placement, READER_TYPE_LABELS, type ReaderType } from '@/model/places/readers';
import { useChange } from '../changes';
import { type Choices, useChoices } from '../use-choices';
import { FACILITY, type Facility, type Reader } from './documents';

const PLACE = graphql(
  'mutation PlaceReader($input: PlaceReaderInput!) { placeReader(input: $input) { type } }',
);

const UNPLACED: Placement = { x: 0, y: 0, z: 2, yaw: 0, pitch: 0, roll: 0 };
const LABELS = {
  x: 'X (m)',
  y: 'Y (m)',
  z: 'Above tags (m)',
  yaw: 'Yaw (°)',
  pitch: 'Pitch (°)',
  roll: 'Roll (°)',
};
const AXES = Object.keys(LABELS) as (keyof Placement)[];

function placementOf(text: FormText): Placement {
  return { ...UNPLACED, ...Object.fromEntries(AXES.map((axis) => [axis, Number(text(axis))])) };
}

function DeviceChoice({ devices }: Choices): ReactNode {
  const free = devices.filter(({ place }) => !place);
  const hint = free.length > 0 ? undefined : 'No reader is free. Add one under Devices.';
  return <Select label="Device" name="deviceId" required hint={hint} options={namesById(free)} />;
}

export function ReaderDialog({
  facility,
  saved: stored,
  onClose,
}: {
  facility: Facility;
  saved?: Reader;
  onClose(): void;
}): ReactNode {
  const choices = useChoices();
  const { opened: saved, merge } = useEdit(stored, {
    valuesOf: ({ device, ...values }) => values,
    reread: async ({ device }) =>
      (await request(FACILITY, { id: facility.id })).facility?.readers.find(
        (each) => each.device.id === device.id,
      ),
  });
  const [type, setType] = useState<ReaderType>(saved?.type ?? 'SPEEDWAY');
  const [isOnPlan, setOnPlan] = useState(Boolean(saved?.placement));
  const [count, setCount] = useState(Math.max(4, saved?.antennaZones.at(-1)?.antenna ?? 0));
  const antennas = Array.from({ length: type === 'XARRAY' ? 0 : count }, (_, at) => at + 1);
  const mutation = useChange(async (text) => {
    const edited = {
      type,
      floor: text('floor') || null,
      readerZone: text('readerZone') || null,
      antennaZones: antennas
        .map((antenna) => ({ antenna, zone: text(`antenna${antenna}`).trim() }))
        .filter(({ zone }) => zone),
      placement: isOnPlan ? placementOf(text) : null,
    };
    const values = saved ? (await merge(edited, ['type'])).merged : edited;
    const deviceId = saved?.device.id ?? text('deviceId');
    await request(PLACE, { input: { ...values, deviceId, facilityId: facility.id } });
  }, onClose);
  const floors = { ...Object.fromEntries(facility.floors.map(({ name }) => [name, name])), '': 'Several' };
  return (
    <FormDialog
      title={saved?.device.name ?? 'Add a reader'}
      submit="Save"
      mutation={mutation}
      onClose={onClose}
    >
      {!saved && <Loaded query={choices}>{(loaded) => <DeviceChoice {...loaded} />}</Loaded>}
      <div className="grid grid-cols-2 gap-3">
        <Select
          label="Type"
          options={READER_TYPE_LABELS}
          value={type}
          onChange={(picked) => setType(picked as ReaderType)}
        />
        <Select label="Floor" name="floor" options={floors} defaultValue={saved && (saved.floor ?? '')} />
      </div>
      <Field
        label="Reader zone"
        name="readerZone"
        placeholder="The device's name"
        hint="For antennas with no zone of their own."
        defaultValue={saved?.readerZone ?? ''}
      />
      {antennas.length > 0 && (
        <div className="grid grid-cols-2 gap-3">
          {antennas.map((antenna) => (
            <Field
              key={antenna}
              label={`Zone of antenna ${antenna}`}
              name={`antenna${antenna}`}
              defaultValue={saved?.antennaZones.find((each) => each.antenna === antenna)?.zone}
            />
          ))}
          <Button onClick={() => setCount(count + 4)}>More antennas</Button>
        </div>
      )}
      <Checkbox
        label="It has a position on the floor"
        hint="A location job needs one."
        checked={isOnPlan}
        onChange={({ target }) => setOnPlan(target.checked)}
      />
      {isOnPlan && (
        <div className="grid grid-cols-3 gap-3">
          {AXES.map((axis) => (
            <Field
              key={axis}
              label={LABELS[axis]}
              name={axis}
              type="number"
              step="any"
              required
              defaultValue={(saved?.placement ?? UNPLACED)[axis]}
            />
          ))}
        </div>
      )}
    </FormDialog>
  );
}
