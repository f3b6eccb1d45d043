import type { ReactNode } from 'react';
import { type FormField, formOf } from '@/app/_features/config-form/controls/form-model';
import { withKey } from '@/app/_features/config-form/controls/form-values';
import { type FieldProps, Frame, GroupFrame } from '@/app/_features/config-form/controls/frame';
import { AddButton, Fold } from '@/app/_features/config-form/controls/parts';
import { Rows } from '@/app/_features/config-form/controls/rows';
import { EnvironmentContext } from '@/app/_features/config-form/expression/context';
import type { Environment } from '@/app/_features/config-form/expression/environment';
import { Field } from '@/app/_features/config-form/form-field';
import { ObjectFields } from '@/app/_features/config-form/object-fields';
import { JsonEditor } from '@/app/_features/config-form/values/json-editor';
import { isObject, type Json, type JsonObject } from '@/lib/json';
import { definitionShape } from '@/model/devices/definition-shape';
import type { FormHint } from '@/model/form-hints';
import { BLANK_SCHEMA } from './starting-points';

/** The editor's controls ask what expressions can see, though a definition holds none. */
const EMPTY_ENVIRONMENT: Environment = {
  surroundings: { contextNames: [], upstream: new Map(), whyUnreachable: () => undefined },
  input: undefined,
  outputs: new Map(),
  context: {},
  variables: {},
};

const NAMED = { name: {}, displayName: {}, description: {} };
const ADVANCED = { advanced: true };

const SETTING_HINT: FormHint = {
  label: 'Fields',
  item: 'field',
  inline: true,
  options: { textarea: 'Long text', 'checkbox-group': 'Checkbox group' },
  fields: {
    key: {},
    label: {},
    default: { item: 'value' },
    min: {},
    max: {},
    step: ADVANCED,
    options: { item: 'option', inline: true },
    description: ADVANCED,
    placeholder: ADVANCED,
    required: ADVANCED,
    readonly: { ...ADVANCED, label: 'Read-only' },
  },
};

const HINT: FormHint = {
  fields: {
    ...NAMED,
    name: { description: 'What process files and the API call it. It cannot be changed later.' },
    events: {
      item: 'event',
      description: 'What the device tells. An event that does not fit its JSON Schema becomes a dead letter.',
      fields: NAMED,
    },
    actions: {
      item: 'action',
      description: "What it can be asked to do. The request schema's properties make the action's form.",
      fields: NAMED,
    },
    settingsSchema: {
      fields: { tabs: { label: 'Settings', item: 'tab', fields: { label: {}, elements: SETTING_HINT } } },
    },
  },
};

const FORM = formOf(definitionShape, HINT);

function fieldsIn({ control }: FormField): FormField[] {
  if (control.kind === 'list') return fieldsIn(control.item);
  return control.kind === 'group' ? control.fields : [];
}

function SchemaField(props: FieldProps): ReactNode {
  const { field, value, onChange } = props;
  return (
    <Frame {...props}>{() => <JsonEditor label={field.label} value={value} onChange={onChange} />}</Frame>
  );
}

/** An event or an action: its names in a row, and then its JSON Schemas. */
function Part({ field, path, value, onChange }: FieldProps & { value: JsonObject }): ReactNode {
  const propsOf = (inner: FormField): FieldProps => ({
    field: inner,
    path: [...path, inner.name],
    value: value[inner.name],
    look: 'row',
    onChange: (changed) => onChange(withKey(value, inner.name, changed)),
  });
  const fields = fieldsIn(field);
  return (
    <div className="space-y-2">
      <div className="grid gap-2 sm:grid-cols-[1fr_1fr_2fr]">
        {fields
          .filter(({ name }) => name in NAMED)
          .map((inner) => (
            <Field key={inner.name} {...propsOf(inner)} />
          ))}
      </div>
      {fields
        .filter(({ name }) => !(name in NAMED))
        .map((inner) =>
          inner.name === 'responseSchema' ? (
            <Fold key={inner.name} title="Result">
              <SchemaField {...propsOf(inner)} />
            </Fold>
          ) : (
            <SchemaField key={inner.name} {...propsOf(inner)} />
          ),
        )}
    </div>
  );
}

function Parts({ items, ...props }: FieldProps & { items: Json[] }): ReactNode {
  const { field, path, onChange } = props;
  const noun = field.hint.item ?? 'item';
  const blank = { [noun === 'event' ? 'payloadSchema' : 'requestSchema']: BLANK_SCHEMA };
  return (
    <GroupFrame {...props}>
      <Rows items={items} noun={noun} onChange={onChange} titleOf={() => ''}>
        {(item, index, change) => (
          <Part
            field={field}
            path={[...path, index]}
            value={item as JsonObject}
            onChange={(changed = {}) => change(changed)}
          />
        )}
      </Rows>
      <AddButton noun={noun} onClick={() => onChange([...items, blank])} />
    </GroupFrame>
  );
}

function renderField(props: FieldProps): ReactNode {
  const { field, value = [] } = props;
  if (field.name === 'settingsSchema') return <Field {...props} look="bare" />;
  const isParts = field.control.kind === 'list' && Array.isArray(value) && value.every(isObject);
  return isParts ? <Parts {...props} items={value} /> : <Field {...props} />;
}

/** Made from the definition's shape, as a node's form is from its config. */
export function DefinitionForm({
  value,
  onChange,
}: {
  value: JsonObject;
  onChange(value: JsonObject): void;
}): ReactNode {
  return (
    <EnvironmentContext value={EMPTY_ENVIRONMENT}>
      <ObjectFields
        fields={fieldsIn(FORM)}
        hint={HINT}
        path={[]}
        object={value}
        onChange={onChange}
        renderField={renderField}
      />
    </EnvironmentContext>
  );
}
