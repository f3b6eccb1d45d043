import { type ReactNode, useState } from 'react';
import { Options } from '@/app/_ui/select';
import { isListOrObject, isObject, type Json, type JsonObject } from '@/lib/json';
import { isNumeric, LongNumber } from '@/lib/long-number';
import { numberOrText } from '../controls/form-values';
import type { Wiring } from '../controls/frame';
import { AddButton, QuietSelect, Segments, TextButton } from '../controls/parts';
import { Rows } from '../controls/rows';
import { useDraft } from '../controls/use-draft';
import { CodeBox } from '../expression/code-box';
import { useEnvironment } from '../expression/context';
import { sampleOf } from '../expression/environment';
import { ExpressionField } from '../expression/expression-field';
import type { LineBreaks } from '../expression/line-breaks';
import { Entries } from './entries';
import { convertedTo, KINDS_TAKEN, kindOf, VALUE_KINDS, type ValueKind } from './value-kinds';

export interface ValueEditorProps {
  label: string;
  takes: keyof typeof KINDS_TAKEN;
  value: Json | undefined;
  /** Undefined when it is emptied. */
  onChange(value: Json | undefined): void;
  placeholder?: string | undefined;
  wiring?: Partial<Wiring>;
  /** Digits that are typed stay text, unless the kind is changed. */
  prefersText?: boolean;
  isLongText?: boolean;
  depth?: number;
}

const FEW_ENOUGH_TO_OPEN = 8;

function lineBreaksOf({ takes, isLongText }: ValueEditorProps): LineBreaks {
  if (isLongText) return 'always';
  return takes === 'text' || takes === 'number' ? 'never' : 'onRequest';
}

function Parts({
  value,
  takes,
  onChange,
  depth = 0,
}: ValueEditorProps & { value: Json[] | JsonObject }): ReactNode {
  const size = Array.isArray(value) ? value.length : Object.keys(value).length;
  const [isOpen, setOpen] = useState(depth === 0 || size === 0 || (depth < 3 && size <= FEW_ENOUGH_TO_OPEN));
  if (!isOpen) return <TextButton onClick={() => setOpen(true)}>Show all {size.toLocaleString()}</TextButton>;
  const part = (item: Json, change: (item: Json) => void): ReactNode => (
    <ValueEditor
      label="Value"
      takes={takes}
      value={item}
      depth={depth + 1}
      onChange={(next = '') => change(next)}
    />
  );
  if (isObject(value))
    return (
      <Entries object={value} noun="field" onChange={onChange}>
        {part}
      </Entries>
    );
  return (
    <>
      <Rows items={value} noun="item" onChange={onChange}>
        {(item, _index, change) => part(item, change)}
      </Rows>
      <AddButton noun="item" onClick={() => onChange([...value, isObject(value[0]) ? {} : ''])} />
    </>
  );
}

/** Any JSON value, with no JSON to write: its kind is picked, and objects and lists are rows. */
export function ValueEditor(props: ValueEditorProps): ReactNode {
  const { label, takes, value, onChange, placeholder, wiring } = props;
  const env = useEnvironment();
  const [wantsText, setWantsText] = useState(
    typeof value === 'string' && isNumeric(numberOrText(value)) ? true : undefined,
  );
  const keepsText = takes === 'text' || (wantsText ?? (props.prefersText && !isNumeric(value)));
  const staysNumber = wantsText === false || value instanceof LongNumber;
  const [text, type] = useDraft<Json | undefined>(
    value,
    (shown = '') => (shown === null || isListOrObject(shown) ? '' : String(shown)),
    (typed) => (typed === '' ? undefined : keepsText ? typed : numberOrText(typed, staysNumber)),
    onChange,
  );
  const kinds = KINDS_TAKEN[takes];
  const actual = kindOf(value ?? (value === null ? null : ''), takes !== 'fixed');
  const kind = kinds.includes(actual) ? actual : (kinds[0] as ValueKind);

  function convert(to: ValueKind): void {
    setWantsText(to === 'text');
    onChange(convertedTo(to, kind === 'expression' ? sampleOf(value ?? '', env) : value));
  }
  const kindPicker = (
    <QuietSelect
      aria-label={`Kind of ${label.toLowerCase()}`}
      value={kind}
      onChange={({ target }) => convert(target.value as ValueKind)}
    >
      <Options options={kinds.map((each) => ({ value: each, label: VALUE_KINDS[each] }))} />
    </QuietSelect>
  );

  if (value === undefined || typeof value === 'string' || isNumeric(value)) {
    const box = { label, placeholder, wiring, lineBreaks: lineBreaksOf(props), value: text, onChange: type };
    if (takes === 'fixed') return <CodeBox {...box}>{kindPicker}</CodeBox>;
    return (
      <ExpressionField {...box} form="template">
        {kindPicker}
      </ExpressionField>
    );
  }
  return (
    <fieldset
      aria-label={label}
      className="flex min-w-0 flex-col gap-1.5 rounded-md border px-1.5 has-[button]:pb-1.5"
    >
      <div className="flex items-center justify-between gap-2">
        {typeof value === 'boolean' && (
          <Segments
            label={label}
            options={['True', 'False']}
            value={value ? 'True' : 'False'}
            onChange={(word) => onChange(word === 'True')}
          />
        )}
        {kindPicker}
      </div>
      {isListOrObject(value) && <Parts {...props} value={value} />}
    </fieldset>
  );
}
