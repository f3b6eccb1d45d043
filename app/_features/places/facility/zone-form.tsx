import { PlusIcon, XIcon } from 'lucide-react';
import { type ReactNode, useState } from 'react';
import { Button, IconButton } from '@/app/_ui/button';
import { CONTROL, Field } from '@/app/_ui/field';
import { edgesOf, MAX_DISTANCE_METRES, type Zone } from '@/lib/geometry';
import { middleOf } from './snapping';

/** Keeps what is being typed, such as a lone minus, while the plan shows the last number. */
function Coordinate({
  label,
  value,
  onChange,
}: {
  label: string;
  value: number;
  onChange(value: number): void;
}): ReactNode {
  const [typed, setTyped] = useState<string>();
  return (
    <input
      type="number"
      step="any"
      aria-label={label}
      value={typed ?? value}
      className={`h-8 w-full min-w-0 ${CONTROL}`}
      onBlur={() => setTyped(undefined)}
      onChange={({ target }) => {
        setTyped(target.value);
        if (Math.abs(target.valueAsNumber) <= MAX_DISTANCE_METRES) onChange(target.valueAsNumber);
      }}
    />
  );
}

export function ZoneForm({
  zone,
  onChange,
  onDelete,
}: {
  zone: Zone;
  onChange(zone: Zone): void;
  onDelete(): void;
}): ReactNode {
  const { name, points } = zone;
  const last = points.at(-1) ?? { x: -1, y: 0 };
  return (
    <>
      <Field
        label="Zone name"
        value={name}
        onChange={({ target }) => onChange({ ...zone, name: target.value })}
      />
      <ol aria-label="Points, in metres" className="space-y-1 empty:hidden">
        {edgesOf(points).map(([point, next], place) => (
          <li key={place} className="flex items-center gap-1">
            <span className="w-5 shrink-0 text-muted tabular-nums">{place + 1}</span>
            {(['x', 'y'] as const).map((axis) => (
              <Coordinate
                key={axis}
                label={`Point ${place + 1} ${axis}`}
                value={point[axis]}
                onChange={(value) =>
                  onChange({ ...zone, points: points.with(place, { ...point, [axis]: value }) })
                }
              />
            ))}
            <IconButton
              label={`Add a point after ${place + 1}`}
              Icon={PlusIcon}
              onClick={() =>
                onChange({ ...zone, points: points.toSpliced(place + 1, 0, middleOf(point, next)) })
              }
            />
            <IconButton
              label={`Remove point ${place + 1}`}
              Icon={XIcon}
              onClick={() => onChange({ ...zone, points: points.toSpliced(place, 1) })}
            />
          </li>
        ))}
      </ol>
      <div className="flex gap-2">
        <Button
          onClick={() => onChange({ ...zone, points: [...points, { x: Math.round(last.x) + 1, y: last.y }] })}
        >
          Add a point
        </Button>
        <Button onClick={onDelete}>Delete zone</Button>
      </div>
    </>
  );
}
