import { createContext, type ReactNode, useContext, useId } from 'react';
import type { Json, JsonObject } from '@/lib/json';
import { type FieldPath, formatPath } from '@/model/problem';
import { withUnits } from './durations';
import type { Control, FormField } from './form-model';
import { Prose } from './parts';

export interface FieldProps<Kind extends Control['kind'] = Control['kind']> {
  field: FormField<Kind>;
  path: FieldPath;
  value: Json | undefined;
  onChange(value: Json | undefined): void;
  /** The object that it is a field of. */
  siblings?: JsonObject;
  /** `row` hides the hint, and `bare` the label too. Both are still read out. */
  look?: 'row' | 'bare' | undefined;
}

/** Phrases such as "is required.", by the place that they are about. */
export const FaultsContext = createContext<ReadonlyMap<string, string>>(new Map());

/** With `deep`, also one about a part that has no control of its own. */
export function useFault(path: FieldPath, subject: string, deep = false): string | undefined {
  const faults = useContext(FaultsContext);
  const place = formatPath(path);
  const isInside = (other: string): boolean => other.startsWith(`${place}.`) || other.startsWith(`${place}[`);
  const phrase =
    faults.get(place) ?? (deep ? [...faults].find(([other]) => isInside(other))?.[1] : undefined);
  return phrase && /^[a-z]/.test(phrase) ? `${subject} ${phrase}` : phrase;
}

export function Fault({ children }: { children: string | undefined }): ReactNode {
  return children && <p className="wrap-anywhere w-full text-bad text-small">{children}</p>;
}

export interface Wiring {
  id: string;
  'aria-invalid': boolean;
  'aria-describedby': string;
}

type FrameProps = Pick<FieldProps, 'field' | 'path' | 'look'>;

function Notes({
  id,
  field,
  look,
  fault,
}: FrameProps & { id: string; fault: string | undefined }): ReactNode {
  return (
    <div id={id} className="contents">
      <Fault>{fault && field.hint.unit ? withUnits(fault, field.hint.unit) : fault}</Fault>
      {field.description && (
        <p className={look ? 'sr-only' : 'text-muted text-small'}>
          <Prose>{field.description}</Prose>
        </p>
      )}
    </div>
  );
}

const LABEL_LOOKS = { row: 'text-muted text-small', bare: 'sr-only', full: 'font-medium' };

/** A label above one control, and its fault and hint below. */
export function Frame({
  children,
  ...props
}: FrameProps & { children(wiring: Wiring): ReactNode }): ReactNode {
  const { field, path, look } = props;
  const id = useId();
  const fault = useFault(path, field.label, true);
  return (
    <div className="relative flex min-w-0 flex-col gap-1">
      <label
        htmlFor={id}
        title={field.description.replaceAll('`', '')}
        className={LABEL_LOOKS[look ?? 'full']}
      >
        {field.label}
      </label>
      {children({ id, 'aria-invalid': Boolean(fault), 'aria-describedby': `${id}-notes` })}
      <Notes {...props} id={`${id}-notes`} fault={fault} />
    </div>
  );
}

/** The same for several controls, which show their own faults. */
export function GroupFrame({ children, ...props }: FrameProps & { children: ReactNode }): ReactNode {
  const { field, path, look } = props;
  const id = useId();
  return (
    <fieldset aria-describedby={id} className="relative min-w-0">
      <legend className={LABEL_LOOKS[look ?? 'full']}>{field.label}</legend>
      <div className="flex flex-col gap-1.5">
        <Notes {...props} id={id} fault={useFault(path, field.label)} />
        {children}
      </div>
    </fieldset>
  );
}
