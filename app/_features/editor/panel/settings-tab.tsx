import { type ReactNode, useMemo, useState } from 'react';
import { withKey } from '@/app/_features/config-form/controls/form-values';
import { Field as ConfigField } from '@/app/_features/config-form/form-field';
import { isTrigger } from '@/app/_features/graph/outline';
import { Checkbox } from '@/app/_ui/checkbox';
import { Field, TextArea } from '@/app/_ui/field';
import type { JsonObject } from '@/lib/json';
import type { ProcessNode } from '@/model/process-file';
import type { NodePanelProps } from './props';
import { settingsForm } from './settings-form';

/** A name is changed when its field is left, as each change rewrites the expressions that use it. */
function NameField(props: {
  label: string;
  hint: string;
  value: string;
  rename(name: string): string | undefined;
}): ReactNode {
  const [draft, setDraft] = useState<string>();
  const [refusal, setRefusal] = useState<string>();
  function commit(): void {
    const reason = draft === undefined || draft === props.value ? undefined : props.rename(draft.trim());
    setRefusal(reason);
    if (!reason) setDraft(undefined);
  }
  return (
    <Field
      label={props.label}
      hint={props.hint}
      error={refusal}
      value={draft ?? props.value}
      onChange={({ target }) => setDraft(target.value)}
      onBlur={commit}
      onKeyDown={({ key }) => key === 'Enter' && commit()}
    />
  );
}

export function SettingsTab({ file, node, onChange, onRename }: NodePanelProps): ReactNode {
  const { id, label } = node;
  const form = useMemo(() => settingsForm(file.settings, node), [file.settings, node]);
  const change = (key: keyof ProcessNode, value: JsonObject | string | true | undefined): void =>
    onChange(withKey(node as JsonObject, key, value) as ProcessNode);
  return (
    <div className="flex flex-col gap-4">
      <NameField
        label="Label"
        hint="Shown on the canvas."
        value={label ?? ''}
        rename={(name) => onRename({ id, label: name || undefined })}
      />
      <NameField
        label="ID"
        hint="Expressions that use this node follow a change."
        value={id}
        rename={(name) => onRename({ id: name, label })}
      />
      <TextArea
        label="Notes"
        value={node.notes ?? ''}
        maxLength={10_000}
        onChange={({ target }) => change('notes', target.value || undefined)}
        className="field-sizing-content min-h-14"
      />
      {!isTrigger(node) && (
        <>
          <Checkbox
            label="Disabled: it passes its input on"
            checked={node.disabled ?? false}
            onChange={({ target }) => change('disabled', target.checked || undefined)}
          />
          <ConfigField
            field={form}
            look="bare"
            path={['settings']}
            value={node.settings as JsonObject | undefined}
            onChange={(settings) =>
              change(
                'settings',
                Object.keys(settings ?? {}).length > 0 ? (settings as JsonObject) : undefined,
              )
            }
          />
        </>
      )}
    </div>
  );
}
