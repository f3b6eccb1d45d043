import { ListIcon } from 'lucide-react';
import { type ReactNode, useState } from 'react';
import { isListOrObject, type Json, type JsonObject } from '@/lib/json';
import type { ChoicesHint } from '@/model/form-hints';
import { ChoicePicker } from '../choices/choice-picker';
import { Fault } from '../controls/frame';
import { AddButton, IconButton, INPUT } from '../controls/parts';
import { Rows } from '../controls/rows';

interface NameProps {
  name: string;
  object: JsonObject;
  choices: ChoicesHint | undefined;
  onChange(name: string): void;
}

/** A name that is taken is not stored, as it would wipe out the other's value. */
function NameInput(props: NameProps): ReactNode {
  const [taken, setTaken] = useState<string>();
  function type(name: string): void {
    const isTaken = name !== props.name && Object.hasOwn(props.object, name);
    setTaken(isTaken ? name : undefined);
    if (!isTaken) props.onChange(name);
  }
  return (
    <div className="min-w-0 flex-[1_1_6rem]">
      <div className="flex items-center">
        <input
          aria-label="Name"
          placeholder="Name"
          aria-invalid={taken !== undefined}
          value={taken ?? props.name}
          onChange={({ target }) => type(target.value)}
          onBlur={() => setTaken(undefined)}
          className={INPUT}
        />
        {props.choices && (
          <ChoicePicker hint={props.choices} label="Name" value={props.name} onPick={type}>
            <IconButton label="Choose from the list" icon={ListIcon} />
          </ChoicePicker>
        )}
      </div>
      <Fault>{taken ? 'Another has this name.' : undefined}</Fault>
    </div>
  );
}

interface Props {
  object: JsonObject;
  noun: string;
  names?: ChoicesHint | undefined;
  onChange(object: JsonObject): void;
  children(value: Json, change: (value: Json) => void, name: string): ReactNode;
}

/** An object as rows of names and values. */
export function Entries({ object, noun, names, onChange, children }: Props): ReactNode {
  return (
    <>
      <Rows items={Object.entries(object)} noun={noun} onChange={(all) => onChange(Object.fromEntries(all))}>
        {([name, value], _index, change) => (
          <div className="flex flex-wrap items-start gap-1.5">
            <NameInput
              name={name}
              object={object}
              choices={names}
              onChange={(renamed) => change([renamed, value])}
            />
            <div className={`min-w-0 ${isListOrObject(value) ? 'w-full' : 'flex-[3_1_15rem]'}`}>
              {children(value, (changed) => change([name, changed]), name)}
            </div>
          </div>
        )}
      </Rows>
      <AddButton noun={noun} onClick={() => onChange({ ...object, '': object[''] ?? '' })} />
    </>
  );
}
