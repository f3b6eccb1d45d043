import type { ReactNode } from 'react';
import { Checkbox } from '@/app/_ui/checkbox';
import { CONTROL, errorAbout, Labelling } from '@/app/_ui/field';
import { MAX_RETENTION_DAYS, type Retention, UNFAILED_DATA_MINUTES } from '@/model/retention';
import type { Limit } from './limits';

interface Props {
  saved: Partial<Retention>;
  limits: Limit[];
  error: Error | null;
}

export function LimitFields({ saved, limits, error }: Props): ReactNode {
  return limits.map(({ name, label, hint }) => (
    <Labelling key={name} name={name} label={label} hint={hint} error={errorAbout(error, name)}>
      {(control) => (
        <div className="flex items-center gap-2 text-muted">
          <input
            {...control}
            type="number"
            min={1}
            max={MAX_RETENTION_DAYS}
            placeholder="No limit"
            defaultValue={saved[name] ?? ''}
            className={`h-8 w-28 text-ink placeholder:text-muted ${CONTROL}`}
          />
          days
        </div>
      )}
    </Labelling>
  ));
}

export function OnlyFailedField({ saved }: Pick<Props, 'saved'>): ReactNode {
  return (
    <Checkbox
      label="Keep only failed runs' data"
      name="keepOnlyFailedData"
      hint={`Any other run loses its data and files ${UNFAILED_DATA_MINUTES} minutes after its end.`}
      defaultChecked={saved.keepOnlyFailedData}
    />
  );
}
