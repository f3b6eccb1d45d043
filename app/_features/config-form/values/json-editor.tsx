import { json } from '@codemirror/lang-json';
import { type ReactNode, useId, useMemo, useState } from 'react';
import { parseJson } from '@/formats/parse-json';
import { isObject, type Json } from '@/lib/json';
import { messageOf } from '@/model/errors';
import { Fault } from '../controls/frame';
import { CodeBox } from '../expression/code-box';

const LANGUAGE = json();

interface Props {
  label: string;
  value: Json | undefined;
  onChange(value: Json | undefined): void;
  needsObject?: boolean;
}

/** Text that is not valid changes nothing: the last valid value stands. */
export function JsonEditor({ label, value, onChange, needsObject = false }: Props): ReactNode {
  const faultId = useId();
  const [draft, setDraft] = useState<{ text: string; value: Json | undefined; fault?: string }>();
  const current = draft?.value === value ? draft : undefined;
  const text = useMemo(() => current?.text ?? JSON.stringify(value, null, 2) ?? '', [current, value]);

  function type(typed: string): void {
    try {
      const parsed = typed.trim() === '' && !needsObject ? undefined : parseJson(typed, 'This');
      if (needsObject && !isObject(parsed)) throw new Error('This must be an object.');
      setDraft({ text: typed, value: parsed });
      onChange(parsed);
    } catch (error) {
      setDraft({ text: typed, value, fault: `${messageOf(error)} It is not kept until it is mended.` });
    }
  }
  return (
    <div className="flex min-w-0 flex-col gap-1">
      <CodeBox
        lineBreaks="always"
        label={label}
        value={text}
        onChange={type}
        extension={LANGUAGE}
        wiring={{ 'aria-invalid': Boolean(current?.fault), 'aria-describedby': faultId }}
      />
      <div id={faultId} aria-live="polite">
        <Fault>{current?.fault}</Fault>
      </div>
    </div>
  );
}
