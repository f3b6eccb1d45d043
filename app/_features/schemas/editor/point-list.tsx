import { SlidersHorizontalIcon } from 'lucide-react';
import { type KeyboardEvent, type ReactNode, useEffect, useRef, useState } from 'react';
import { moved } from '@/app/_features/config-form/controls/form-values';
import { Fault, useFault } from '@/app/_features/config-form/controls/frame';
import { AddButton } from '@/app/_features/config-form/controls/parts';
import { IconButton } from '@/app/_ui/button';
import { type MenuItem, MoreMenu } from '@/app/_ui/menu';
import { BareSelect } from '@/app/_ui/select';
import { appliesTo } from '@/formats/schemas/shape';
import type { FieldPath } from '@/model/problem';
import { type Point, type PointType, TYPE_NAMES } from '@/model/schema';
import { NEW_POINT } from './draft';
import { InlineCheckbox, NumberInput, OptionsInput, TextInput } from './inputs';

const LIMIT_SETTINGS = ['min', 'max', 'minItems', 'maxItems', 'pattern', 'closed'] as const;

interface RowProps {
  point: Point;
  path: FieldPath;
  onChange(changes: Partial<Point>): void;
}

function Limits({ point, path, onChange }: RowProps): ReactNode {
  const isText = point.type === 'text';
  const labels = {
    min: isText ? 'Shortest' : 'Minimum',
    max: isText ? 'Longest' : 'Maximum',
    minItems: 'Fewest items',
    maxItems: 'Most items',
  };
  return (
    <div className="flex flex-wrap items-start gap-2">
      {(Object.keys(labels) as (keyof typeof labels)[])
        .filter((key) => appliesTo(point, key))
        .map((key) => (
          <NumberInput
            key={key}
            label={labels[key]}
            path={[...path, key]}
            value={point[key]}
            onChange={(value) => onChange({ [key]: value })}
          />
        ))}
      {isText && (
        <div className="min-w-40 max-w-80 flex-1">
          <p className="text-muted text-small">Pattern</p>
          <TextInput
            label="Pattern"
            placeholder="^PO-\d+$"
            className="font-mono"
            path={[...path, 'pattern']}
            value={point.pattern}
            onChange={(pattern) => onChange({ pattern })}
          />
        </div>
      )}
      {point.type === 'group' && (
        <div className="self-end">
          <InlineCheckbox
            label="Refuse other fields"
            value={point.closed}
            onChange={(closed) => onChange({ closed })}
          />
        </div>
      )}
    </div>
  );
}

function PointRow({ menu, onEnter, ...props }: RowProps & { menu: MenuItem[]; onEnter(): void }): ReactNode {
  const { point, path, onChange } = props;
  const possible = LIMIT_SETTINGS.filter((key) => appliesTo(point, key));
  const hasLimits = possible.some((key) => ![undefined, '', false].includes(point[key] as undefined));
  const [wantsLimits, setWantsLimits] = useState(false);
  // Or the limits would fold away as their last digit is deleted.
  if (hasLimits && !wantsLimits) setWantsLimits(true);
  const onKeyDown = ({ key }: KeyboardEvent): void => void (key === 'Enter' && onEnter());
  const retype = (type: PointType): void =>
    onChange({ type, ...(type === 'group' && { points: point.points ?? [NEW_POINT] }) });
  return (
    <fieldset aria-label={point.name || 'New data point'} className="min-w-0">
      <div className="flex flex-wrap items-start gap-1.5">
        <TextInput
          label="Name"
          className="flex-[2_1_8rem] font-medium"
          path={[...path, 'name']}
          value={point.name}
          onChange={(name) => onChange({ name })}
          onKeyDown={onKeyDown}
        />
        <div className="w-36">
          <BareSelect
            aria-label="Type"
            options={TYPE_NAMES}
            value={point.type}
            onChange={(picked) => retype(picked as PointType)}
            className="w-full min-w-0"
          />
        </div>
        <TextInput
          label="Description"
          className="flex-[4_1_12rem]"
          path={[...path, 'description']}
          value={point.description}
          onChange={(description) => onChange({ description })}
          onKeyDown={onKeyDown}
        />
        <div className="flex">
          <InlineCheckbox
            label="Required"
            value={point.required}
            onChange={(required) => onChange({ required })}
          />
          <InlineCheckbox
            label="List"
            value={point.repeated}
            onChange={(repeated) => onChange({ repeated })}
          />
          <IconButton
            label="Limits"
            Icon={SlidersHorizontalIcon}
            aria-expanded={wantsLimits}
            disabled={possible.length === 0 || hasLimits}
            onClick={() => setWantsLimits(!wantsLimits)}
          />
          <MoreMenu items={menu} />
        </div>
      </div>
      <div className="mt-1.5 ml-2 flex flex-col gap-2 border-line-strong border-l pl-3 empty:hidden">
        {wantsLimits && possible.length > 0 && <Limits {...props} />}
        {point.type === 'choice' && (
          <OptionsInput
            label="Options"
            path={[...path, 'options']}
            value={point.options}
            onChange={(options) => onChange({ options })}
          />
        )}
        {point.type === 'group' && (
          <PointList
            points={point.points ?? []}
            path={[...path, 'points']}
            onChange={(points) => onChange({ points })}
          />
        )}
      </div>
    </fieldset>
  );
}

/** Enter in a row starts the next one. */
export function PointList({
  points,
  path,
  onChange,
}: {
  points: Point[];
  path: FieldPath;
  onChange(points: Point[]): void;
}): ReactNode {
  const list = useRef<HTMLDivElement>(null);
  const [added, setAdded] = useState<{ index: number }>();
  useEffect(() => {
    if (added) list.current?.children[added.index]?.querySelector('input')?.focus();
  }, [added]);
  function add(index: number): void {
    onChange(points.toSpliced(index, 0, NEW_POINT));
    setAdded({ index });
  }
  const menuAt = (index: number): MenuItem[] => [
    ...(index > 0 ? [{ title: 'Move up', run: () => onChange(moved(points, index, index - 1)) }] : []),
    ...(index < points.length - 1
      ? [{ title: 'Move down', run: () => onChange(moved(points, index, index + 1)) }]
      : []),
    { title: 'Remove', run: () => onChange(points.toSpliced(index, 1)) },
  ];
  return (
    <div ref={list} className="flex flex-col gap-4 lg:gap-2">
      {[...points.entries()].map(([index, point]) => (
        <PointRow
          key={index}
          point={point}
          path={[...path, index]}
          menu={menuAt(index)}
          onEnter={() => add(index + 1)}
          onChange={(changes) => onChange(points.with(index, { ...point, ...changes }))}
        />
      ))}
      <Fault>{useFault(path, 'The data points')}</Fault>
      <AddButton noun="data point" onClick={() => add(points.length)} />
    </div>
  );
}
