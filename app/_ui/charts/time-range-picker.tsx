import { type ReactNode, useState } from 'react';
import { CONTROL, Field } from '../field';
import { ActionDialog } from '../form-dialog';
import { between, boundsOf, midnight, nameOfPeriod, PRESETS, type TimeRange } from './time-range';

interface Props {
  value: TimeRange;
  onChange(range: TimeRange): void;
  /** The words for the empty range, where that is a choice. */
  unbounded?: string;
}

const CHOOSE = 'choose';

/** A date field's value for the viewer's day. */
function dayOf(time: Date): string {
  return new Date(time.getTime() - time.getTimezoneOffset() * 60_000).toISOString().slice(0, 10);
}

export function TimeRangePicker({ value, onChange, unbounded }: Props): ReactNode {
  const [isChoosing, setChoosing] = useState(false);
  const bounds = boundsOf(value);

  async function chooseDays(typed: (name: string) => string): Promise<void> {
    const [first, last] = [new Date(`${typed('first')}T00:00`), new Date(`${typed('last')}T00:00`)];
    if (last < first) throw new Error('The last day must not be before the first.');
    onChange(between(first.toISOString(), midnight(last, 1).toISOString()));
  }
  return (
    <>
      <select
        aria-label="Time"
        value={bounds ? value : ''}
        onChange={({ target }) => (target.value === CHOOSE ? setChoosing(true) : onChange(target.value))}
        className={`h-8 max-w-64 truncate ${CONTROL}`}
      >
        {unbounded && <option value="">{unbounded}</option>}
        {Object.entries(PRESETS).map(([id, { name }]) => (
          <option key={id} value={id}>
            {name}
          </option>
        ))}
        {bounds?.to && <option value={value}>{nameOfPeriod(bounds.from, bounds.to)}</option>}
        <option value={CHOOSE}>Choose days…</option>
      </select>
      {isChoosing && (
        <ActionDialog
          title="Choose days"
          submit="Show"
          action={chooseDays}
          onClose={() => setChoosing(false)}
        >
          <Field
            label="First day"
            name="first"
            type="date"
            required
            min="2000-01-02"
            max="2999-01-01"
            defaultValue={dayOf(new Date(bounds?.from ?? Date.now()))}
          />
          <Field
            label="Last day"
            name="last"
            type="date"
            required
            min="2000-01-02"
            max="2999-01-01"
            defaultValue={dayOf(new Date(bounds?.to ? Date.parse(bounds.to) - 1 : Date.now()))}
          />
        </ActionDialog>
      )}
    </>
  );
}
