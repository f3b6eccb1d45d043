import { type ReactNode, useState } from 'react';
import { Field } from '../field';
import { ActionDialog } from '../form-dialog';
import { BareSelect } from '../select';
import { between, boundsOf, midnight, nameOfPeriod, PRESETS, type TimeRange } from './time-range';

interface Props {
  value: TimeRange;
  onChange(range: TimeRange): void;
  /** The words for the empty range, where that is a choice. */
  unbounded?: string;
}

const CHOOSE = 'choose';
const PRESET_NAMES = Object.fromEntries(Object.entries(PRESETS).map(([id, { name }]) => [id, name]));
const DAY = { type: 'date', required: true, min: '2000-01-02', max: '2999-01-01' };

/** A date field's value for the viewer's day. */
function dayOf(time: Date): string {
  return new Date(time.getTime() - time.getTimezoneOffset() * 60_000).toISOString().slice(0, 10);
}

export function TimeRangePicker({ value, onChange, unbounded }: Props): ReactNode {
  const [isChoosing, setChoosing] = useState(false);
  const bounds = boundsOf(value);
  const options = {
    ...(unbounded && { '': unbounded }),
    ...PRESET_NAMES,
    ...(bounds?.to && { [value]: nameOfPeriod(bounds.from, bounds.to) }),
    [CHOOSE]: 'Choose days…',
  };
  const firstDay = dayOf(new Date(bounds?.from ?? Date.now()));
  const lastDay = dayOf(new Date(bounds?.to ? Date.parse(bounds.to) - 1 : Date.now()));

  async function chooseDays(typed: (name: string) => string): Promise<void> {
    const [first, last] = [new Date(`${typed('first')}T00:00`), new Date(`${typed('last')}T00:00`)];
    if (last < first) throw new Error('The last day must not be before the first.');
    onChange(between(first.toISOString(), midnight(last, 1).toISOString()));
  }
  return (
    <>
      <BareSelect
        aria-label="Time"
        options={options}
        value={bounds ? value : ''}
        onChange={(picked) => (picked === CHOOSE ? setChoosing(true) : onChange(picked))}
        className="max-w-64 truncate"
      />
      {isChoosing && (
        <ActionDialog
          title="Choose days"
          submit="Show"
          action={chooseDays}
          onClose={() => setChoosing(false)}
        >
          <Field label="First day" name="first" {...DAY} defaultValue={firstDay} />
          <Field label="Last day" name="last" {...DAY} defaultValue={lastDay} />
        </ActionDialog>
      )}
    </>
  );
}
