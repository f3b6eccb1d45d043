import { ChevronDownIcon, ListIcon } from 'lucide-react';
import { type ReactNode, useState } from 'react';
import type { ChoicesHint } from '@/model/form-hints';
import { type FieldProps, Frame } from '../controls/frame';
import { IconButton, INPUT } from '../controls/parts';
import { ExpressionField } from '../expression/expression-field';
import { ChoicePicker } from './choice-picker';
import { useChoices } from './use-choices';

/** A field whose choices come from the server. One that takes a template can be switched to an expression. */
export function PickedField({ hint, ...props }: FieldProps & { hint: ChoicesHint }): ReactNode {
  const { field, onChange } = props;
  const value = String(props.value ?? '');
  const takesTemplate = field.control.kind === 'value';
  const [wantsExpression, setWantsExpression] = useState(false);
  if (takesTemplate && value.includes('{{') && !wantsExpression) setWantsExpression(true);
  const { found } = useChoices(hint, value, value !== '' && !wantsExpression && !hint.isTree);
  const shown = found.find((choice) => choice.value === value)?.label ?? value;

  function onPick(picked: string): void {
    setWantsExpression(false);
    onChange(picked);
  }
  const picker = { hint, value, onPick, label: field.label };
  const actions = {
    ...(takesTemplate && { 'Use an expression': () => setWantsExpression(true) }),
    ...(value !== '' && { Clear: () => onChange(undefined) }),
  };
  return (
    <Frame {...props}>
      {(wiring) =>
        wantsExpression ? (
          <ExpressionField
            form="template"
            label={field.label}
            value={value}
            onChange={(text) => onChange(text || undefined)}
            wiring={wiring}
          >
            <ChoicePicker {...picker}>
              <IconButton label="Choose from the list" icon={ListIcon} className="my-[3px]" />
            </ChoicePicker>
          </ExpressionField>
        ) : (
          <ChoicePicker {...picker} actions={actions}>
            <button
              {...wiring}
              aria-describedby={`${wiring.id}-value ${wiring['aria-describedby']}`}
              type="button"
              className={`${INPUT} flex items-center gap-2 text-left`}
            >
              <span id={`${wiring.id}-value`} className={`flex-1 truncate ${shown ? '' : 'text-muted'}`}>
                {shown || (field.hint.placeholder ?? 'Choose…')}
              </span>
              <ChevronDownIcon size={14} className="shrink-0 text-muted" />
            </button>
          </ChoicePicker>
        )
      }
    </Frame>
  );
}
