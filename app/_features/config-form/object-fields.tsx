import { type ReactNode, useContext, useMemo, useRef, useState } from 'react';
import { type Json, type JsonObject, ownField } from '@/lib/json';
import type { FormHint } from '@/model/form-hints';
import type { FieldPath } from '@/model/problem';
import { ScheduleInWords } from './builders/schedule-in-words';
import { SchedulePreview } from './builders/schedule-preview';
import { SiblingsContext } from './choices/use-choices';
import type { FormField } from './controls/form-model';
import { isSet, isShown, modeOf, stored, withKey } from './controls/form-values';
import { Fault, type FieldProps, useFault } from './controls/frame';
import { Fold, Segments, TextButton } from './controls/parts';
import { EnvironmentContext, useEnvironment } from './expression/context';
import { atFirstItem, sampleOf } from './expression/environment';

interface Props {
  fields: FormField[];
  hint: FormHint;
  path: FieldPath;
  object: JsonObject;
  onChange(object: JsonObject): void;
  /** A key that belongs to the object, though it is none of its fields. */
  ownKey?: string;
  renderField(props: FieldProps): ReactNode;
}

function PerItem({ list, children }: { list: Json | undefined; children: ReactNode }): ReactNode {
  const outer = useEnvironment();
  const env = useMemo(
    () => atFirstItem(outer, list === undefined ? outer.input : sampleOf(list, outer)),
    [outer, list],
  );
  return <EnvironmentContext value={env}>{children}</EnvironmentContext>;
}

function widthInRow({ control }: FormField): string {
  if (control.kind === 'boolean') return 'flex-none';
  if (control.kind === 'value') return control.takes === 'any' ? 'flex-[4_1_16rem]' : 'flex-[2_1_14rem]';
  return ['text', 'choice', 'number'].includes(control.kind) ? 'flex-[1_1_7rem]' : 'w-full';
}

/** The fields of an object. It changes only the key that is edited, and keeps those that it does not know. */
export function ObjectFields({
  fields,
  hint,
  path,
  object,
  onChange,
  ownKey,
  renderField,
}: Props): ReactNode {
  const modes = (hint.modes ?? []).filter((each) => fields.some(({ name }) => each.fields.includes(name)));
  const found = modeOf(modes, fields, object);
  const [chosen, choose] = useState(found);
  if (found && found !== chosen) choose(found);
  const mode = found ?? chosen ?? modes[0];
  const ofOtherModes = modes.filter((each) => each !== mode).flatMap((each) => each.fields);
  // What a change of mode takes out comes back with that mode.
  const stashed = useRef<JsonObject>({});
  const siblings = { ...useContext(SiblingsContext), ...object };

  function switchMode(label: string): void {
    const next = modes.find((each) => each.label === label);
    let changed = object;
    for (const name of modes.flatMap((each) => each.fields)) {
      if (mode?.fields.includes(name) || isSet(object[name]))
        stashed.current = withKey(stashed.current, name, object[name]);
      changed = withKey(changed, name, next?.fields.includes(name) ? stashed.current[name] : undefined);
    }
    choose(next);
    onChange(changed);
  }

  function render(field: FormField): ReactNode {
    const { name, hint: own } = field;
    const control = renderField({
      field,
      path: [...path, name],
      value: ownField(object, name),
      siblings: object,
      onChange: (value) => onChange(withKey(object, name, stored(field, value))),
      look: hint.inline ? 'row' : undefined,
    });
    return (
      <div key={name} className={`min-w-0 empty:hidden ${hint.inline ? widthInRow(field) : 'w-full'}`}>
        <SiblingsContext value={siblings}>
          {own.perItem ? <PerItem list={object[own.perItem.of ?? '']}>{control}</PerItem> : control}
        </SiblingsContext>
      </div>
    );
  }

  const shown = fields.filter((field) => isShown(field, object, ofOtherModes));
  const plain = shown.filter((field) => !field.hint.advanced);
  const advanced = shown.filter((field) => field.hint.advanced);
  const switchAt = plain.findIndex(({ name }) => modes.some((each) => each.fields.includes(name)));
  const strays = Object.keys(object).filter(
    (key) => key !== ownKey && !fields.some(({ name }) => name === key),
  );
  const fault = useFault(path, 'This');
  const layout = `flex flex-wrap items-start gap-x-2 ${path.length > 1 ? 'gap-y-2' : 'gap-y-4'}`;
  return (
    <div className={layout}>
      {plain.slice(0, Math.max(switchAt, 0)).map(render)}
      {mode && (
        <div className="w-full">
          <Segments
            label="Mode"
            options={modes.map(({ label }) => label)}
            value={mode.label}
            onChange={switchMode}
          />
        </div>
      )}
      {plain.slice(Math.max(switchAt, 0)).map(render)}
      {strays.length === 0 && (
        <Fault>{fault && mode && !found ? 'Fill this in, or choose another mode.' : fault}</Fault>
      )}
      {strays.map((key) => (
        <div key={key} className="flex w-full items-center gap-2">
          <Fault>{`There is no setting called “${key}”. The JSON view shows its value.`}</Fault>
          <TextButton onClick={() => onChange(withKey(object, key, undefined))}>Remove it</TextButton>
        </div>
      ))}
      {hint.preview === 'schedule' && <SchedulePreview config={object} />}
      {hint.preview === 'schedule' && <ScheduleInWords config={object} onChange={onChange} />}
      {advanced.length > 0 && (
        <Fold title="Advanced" startsOpen={advanced.some(({ name }) => isSet(object[name]))}>
          <div className={layout}>{advanced.map(render)}</div>
        </Fold>
      )}
    </div>
  );
}
