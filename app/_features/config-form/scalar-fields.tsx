import { type DragEvent, type ReactNode, useContext, useEffect, useId, useState } from 'react';
import { useProcessNames } from '@/app/_api/use-process-names';
import { Checkbox } from '@/app/_ui/checkbox';
import { BareSelect, type Option, Options } from '@/app/_ui/select';
import { sizeIn, type Unit, unitFor, unitsFrom } from './controls/durations';
import { type FieldProps, Frame, useFault } from './controls/frame';
import { INPUT, Prose } from './controls/parts';
import { useDraft } from './controls/use-draft';
import { dropped, type Picked, TargetContext, useEnvironment } from './expression/context';
import { fieldsIn } from './expression/environment';

export function placeholderOf({ field }: FieldProps): string | undefined {
  return (
    field.hint.placeholder ?? (typeof field.default === 'object' ? undefined : field.default?.toString())
  );
}

function useSuggestions({ field: { hint } }: FieldProps): readonly string[] | undefined {
  const { input } = useEnvironment();
  if (hint.control === 'timezone') return ['UTC', ...Intl.supportedValuesOf('timeZone')];
  if (hint.control !== 'field') return hint.suggestions;
  const paths = fieldsIn(input).filter(({ keys }) => keys.at(-1) !== 0);
  return paths.map(({ keys }) =>
    keys
      .map((key) => (key === 0 ? '[]' : `.${key}`))
      .join('')
      .replace(/^\./, ''),
  );
}

export function TextField(props: FieldProps): ReactNode {
  const { field, value, onChange } = props;
  const listId = useId();
  const suggestions = useSuggestions(props);
  const target = useContext(TargetContext);
  const takesPath = field.hint.control === 'field';
  const [picked, pick] = useState<Picked>();
  // A click comes long after the focus did, so it must not use the `onChange` of that time.
  useEffect(() => {
    if (!picked) return;
    pick(undefined);
    onChange(picked.path);
  }, [picked, onChange]);
  const shared = {
    value: String(value ?? ''),
    placeholder: placeholderOf(props),
    onChange: (event: { target: { value: string } }) => onChange(event.target.value || undefined),
    onFocus() {
      if (target) target.current = takesPath ? pick : undefined;
    },
  };
  function drop(event: DragEvent): void {
    const found = takesPath ? dropped(event.dataTransfer) : undefined;
    if (!found) return;
    event.preventDefault();
    pick(found);
  }
  return (
    <Frame {...props}>
      {(wiring) =>
        field.hint.control === 'longText' ? (
          <textarea
            {...wiring}
            {...shared}
            className={`${INPUT} field-sizing-content h-auto min-h-14 py-1.5`}
          />
        ) : (
          <>
            <input
              {...wiring}
              {...shared}
              list={suggestions && listId}
              autoComplete="off"
              onDrop={drop}
              className={INPUT}
            />
            {suggestions && (
              <datalist id={listId}>
                {[...new Set(suggestions)].map((each) => (
                  <option key={each} value={each} />
                ))}
              </datalist>
            )}
          </>
        )
      }
    </Frame>
  );
}

/** A length of time is typed in whichever unit suits it. */
export function NumberField(props: FieldProps): ReactNode {
  const { field, onChange } = props;
  const value = typeof props.value === 'number' ? props.value : undefined;
  const base = field.hint.unit;
  const sizeOf = (each: Unit): number => (base ? sizeIn(base, each) : 1);
  const [unit, setUnit] = useState(unitFor(value || Number(field.default) || 60, base ?? 'seconds'));
  const stored = (typed: string, each: Unit): number | undefined =>
    typed === '' ? undefined : Number((Number(typed) * sizeOf(each)).toPrecision(15));
  const format = (given?: number): string => (given === undefined ? '' : String(given / sizeOf(unit)));
  const [text, type] = useDraft(value, format, (typed) => stored(typed, unit), onChange);
  function changeUnit(next: Unit): void {
    setUnit(next);
    onChange(stored(text, next));
  }
  return (
    <Frame {...props}>
      {(wiring) => (
        <div className="flex gap-1.5">
          <input
            {...wiring}
            type="number"
            step="any"
            value={text}
            placeholder={typeof field.default === 'number' ? format(field.default) : field.hint.placeholder}
            onChange={({ target }) => type(target.value)}
            className={`${INPUT} max-w-36`}
          />
          {base && (
            <BareSelect
              aria-label={`Unit of ${field.label.toLowerCase()}`}
              options={unitsFrom(base).map((each) => ({ value: each, label: each }))}
              value={unit}
              onChange={(picked) => changeUnit(picked as Unit)}
              className="w-full min-w-0 max-w-36"
            />
          )}
        </div>
      )}
    </Frame>
  );
}

export function BooleanField({ field, path, value, onChange, look }: FieldProps): ReactNode {
  const hint = <Prose>{field.description}</Prose>;
  return (
    <div className={look === 'row' ? 'relative pt-7' : undefined}>
      <Checkbox
        label={field.label}
        hint={look ? <span className="sr-only">{hint}</span> : hint}
        error={useFault(path, field.label)}
        checked={Boolean(value ?? field.default)}
        onChange={({ target }) => onChange(target.checked)}
      />
    </div>
  );
}

/** A value that is none of the options is offered as one more, so that it is kept. */
export function ChoiceField({ options, ...props }: FieldProps & { options: Option[] }): ReactNode {
  const { field, value, onChange } = props;
  const chosen = String(value ?? field.default ?? '');
  const isKnown = chosen === '' || options.some((option) => option.value === chosen);
  const offersNone = chosen === '' || (!field.isRequired && field.default === undefined);
  return (
    <Frame {...props}>
      {(wiring) => (
        <select
          {...wiring}
          value={chosen}
          onChange={({ target }) => onChange(target.value || undefined)}
          className={INPUT}
        >
          {offersNone && (
            <option value="">{field.hint.placeholder ?? (field.isRequired ? 'Choose…' : 'None')}</option>
          )}
          <Options options={isKnown ? options : [...options, { value: chosen, label: chosen }]} />
        </select>
      )}
    </Frame>
  );
}

export function ProcessField(props: FieldProps): ReactNode {
  const options = useProcessNames().map(({ id, name }) => ({
    value: id === props.value ? id : name,
    label: name,
  }));
  return <ChoiceField {...props} options={options} />;
}
