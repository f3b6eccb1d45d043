import type { ComponentProps, ReactNode } from 'react';
import { CONTROL, Labelling } from '@/app/_ui/field';

interface Props extends ComponentProps<'select'> {
  label: string;
  hint?: string;
  /** The words for each value. */
  options: Record<string, string>;
}

export function Select({ label, hint, options, ...select }: Props): ReactNode {
  return (
    <Labelling label={label} hint={hint}>
      {(control) => (
        <select {...select} {...control} className={`h-8 ${CONTROL}`}>
          {Object.entries(options).map(([value, words]) => (
            <option key={value} value={value}>
              {words}
            </option>
          ))}
        </select>
      )}
    </Labelling>
  );
}
