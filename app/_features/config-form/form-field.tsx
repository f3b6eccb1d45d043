import { createContext, type ReactNode, useContext, useState } from 'react';
import { isObject, type Json, type JsonObject } from '@/lib/json';
import { CronField } from './builders/cron-field';
import { RuleField } from './builders/rule-field';
import { PickedField } from './choices/picked-field';
import { ConnectionField } from './connection-field';
import type { ControlOf, FormField, Variant } from './controls/form-model';
import { blankObject, blankOf, fits } from './controls/form-values';
import { type FieldProps, Frame, GroupFrame } from './controls/frame';
import { AddButton, Prose, TextButton } from './controls/parts';
import { Rows } from './controls/rows';
import { CodeBox } from './expression/code-box';
import { ObjectFields } from './object-fields';
import {
  BooleanField,
  ChoiceField,
  NumberField,
  ProcessField,
  placeholderOf,
  TextField,
} from './scalar-fields';
import { BlockField, PointField, SchemaField } from './schema-fields';
import { CodeField } from './values/code-field';
import { Entries } from './values/entries';
import { JsonEditor } from './values/json-editor';
import { SampleFields } from './values/sample-fields';
import { ValueEditor } from './values/value-editor';

/** Whether the node reads its rules as JSONata. */
export const JsonataRulesContext = createContext(false);

const LISTED = 'listed';

function renderField(props: FieldProps): ReactNode {
  return <Field {...props} />;
}

function variantOf({ key, variants }: ControlOf<'variant'>, value: Json | undefined): Variant | undefined {
  return variants.find((variant) => isObject(value) && variant.value === value[key]);
}

function ListField({ item, ...props }: FieldProps & { item: FormField }): ReactNode {
  const { field, path, onChange } = props;
  const items = (props.value ?? []) as Json[];
  const { control } = item;
  const noun = field.hint.item ?? 'item';
  const isCard = control.kind === 'variant' || control.kind === 'group';
  const titleOf = (value: Json): string =>
    (control.kind === 'variant' && variantOf(control, value)?.label) || '';
  const add = (value: Json): void => onChange([...items, value]);
  return (
    <GroupFrame {...props}>
      <Rows items={items} noun={noun} onChange={onChange} titleOf={isCard ? titleOf : undefined}>
        {(value, index, change) => (
          <Field
            field={item}
            path={[...path, index]}
            value={value}
            look="bare"
            onChange={(next = blankOf(control)) => change(next)}
          />
        )}
      </Rows>
      {control.kind === 'variant' ? (
        <fieldset aria-label={`Add ${noun}`} className="flex flex-wrap gap-1">
          {control.variants.map(({ value, label, fields }) => (
            <AddButton
              key={value}
              noun={label.toLowerCase()}
              onClick={() => add({ [control.key]: value, ...blankObject(fields) })}
            />
          ))}
        </fieldset>
      ) : (
        <AddButton noun={noun} onClick={() => add(blankOf(control))} />
      )}
    </GroupFrame>
  );
}

function GroupField({
  fields,
  ownKey,
  ...props
}: FieldProps & { fields: FormField[]; ownKey?: string }): ReactNode {
  const { field, path, value, onChange, look } = props;
  const content = (
    <ObjectFields
      {...{ fields, path, onChange, renderField }}
      {...(ownKey && { ownKey })}
      hint={field.hint}
      object={(value ?? {}) as JsonObject}
    />
  );
  if (look === 'bare') return content;
  if (field.isRequired) return <GroupFrame {...props}>{content}</GroupFrame>;
  return (
    <div className="flex flex-col gap-2">
      <BooleanField
        {...props}
        value={value !== undefined}
        onChange={(isOn) => onChange(isOn ? blankObject(fields) : undefined)}
      />
      {value !== undefined && <div className="pl-5.5">{content}</div>}
    </div>
  );
}

function JsonataField(props: FieldProps): ReactNode {
  return (
    <Frame {...props}>
      {(wiring) => (
        <CodeBox
          label={props.field.label}
          value={String(props.value ?? '')}
          onChange={(text) => props.onChange(text || undefined)}
          placeholder="JSONata"
          lineBreaks="always"
          wiring={wiring}
        />
      )}
    </Frame>
  );
}

function UnfitField(props: FieldProps): ReactNode {
  return (
    <Frame {...props}>
      {() => (
        <>
          <p className="text-caution text-small">The form cannot show this value, so it is kept as it is.</p>
          <JsonEditor label={`${props.field.label} as JSON`} value={props.value} onChange={props.onChange} />
          <TextButton onClick={() => props.onChange(undefined)}>Clear it and use the form</TextButton>
        </>
      )}
    </Frame>
  );
}

/** The control that a hint asks for, unless the value is an expression, which only an expression field can show. */
function hintedField(props: FieldProps, beganAsTemplate: boolean): ReactNode {
  const { field, value } = props;
  const { kind } = field.control;
  if (kind !== 'text' && kind !== 'number' && kind !== 'value') return undefined;
  if (field.hint.code) return <CodeField {...props} {...field.hint.code} />;
  if (field.hint.choices && typeof (value ?? '') === 'string')
    return <PickedField {...props} hint={field.hint.choices} />;
  if (
    kind === 'value' &&
    field.control.takes !== 'fixed' &&
    typeof value === 'string' &&
    (field.hint.unit || (value.includes('{{') && beganAsTemplate))
  )
    return undefined;
  if (field.hint.control === 'sample')
    return (
      <GroupFrame {...props}>
        <SampleFields value={value} onChange={props.onChange} />
      </GroupFrame>
    );
  if (field.hint.unit) return <NumberField {...props} />;
  if (field.hint.control === 'process') return <ProcessField {...props} />;
  if (field.hint.control === 'schema') return <SchemaField {...props} />;
  if (field.hint.control === 'block') return <BlockField {...props} />;
  if (field.hint.control === 'point') return <PointField {...props} />;
  if (field.hint.control === 'cron') return <CronField {...props} />;
  return field.hint.control === 'field' ? <TextField {...props} /> : undefined;
}

/** Any field of a form, with all that is inside it. */
export function Field(props: FieldProps): ReactNode {
  const { field, path, value, onChange } = props;
  const { control } = field;
  const hasJsonataRules = useContext(JsonataRulesContext);
  // Changing the control while someone types "{{" into it would take the focus from them.
  const [beganAsTemplate] = useState(typeof value === 'string' && value.includes('{{'));
  if (!fits(control, value)) return <UnfitField {...props} />;
  const hinted = hintedField(props, beganAsTemplate);
  if (hinted) return hinted;

  switch (control.kind) {
    case 'connection':
      return <ConnectionField {...props} types={control.types} />;
    case 'text':
      return <TextField {...props} />;
    case 'number':
      return <NumberField {...props} />;
    case 'boolean':
      return <BooleanField {...props} />;
    case 'choice':
      return <ChoiceField {...props} options={control.options} />;
    case 'jsonata':
      return <JsonataField {...props} />;
    case 'rule':
      return hasJsonataRules && !isObject(value) ? <JsonataField {...props} /> : <RuleField {...props} />;
    case 'value':
      return (
        <Frame {...props}>
          {(wiring) => (
            <ValueEditor
              {...{ value, onChange, wiring }}
              label={field.label}
              takes={control.takes}
              isLongText={field.hint.control === 'longText'}
              placeholder={placeholderOf(props)}
            />
          )}
        </Frame>
      );
    case 'list':
      return <ListField {...props} item={control.item} />;
    case 'record':
      return (
        <GroupFrame {...props}>
          <Entries
            object={(value ?? {}) as JsonObject}
            noun={field.hint.item ?? field.label.toLowerCase().replace(/s$/, '')}
            names={field.hint.choices}
            onChange={onChange}
          >
            {(part, change, name) => (
              <Field
                field={{ ...control.item, label: 'Value' }}
                path={[...path, name]}
                value={part}
                look="bare"
                onChange={(next = '') => change(next)}
              />
            )}
          </Entries>
        </GroupFrame>
      );
    case 'choiceOrList':
      return (
        <div className="flex flex-col gap-2">
          <ChoiceField
            {...props}
            path={Array.isArray(value) ? ['none'] : path}
            options={[...control.options, { value: LISTED, label: 'Only those listed' }]}
            value={Array.isArray(value) ? LISTED : value}
            onChange={(next) => onChange(next === LISTED ? [] : next === field.default ? undefined : next)}
          />
          {Array.isArray(value) && <Field {...props} field={control.list} look="bare" />}
        </div>
      );
    case 'group':
      return <GroupField {...props} fields={control.fields} />;
    case 'variant': {
      const { description = '', fields = [] } = variantOf(control, value) ?? {};
      return (
        <div className="flex flex-col gap-2">
          <p className="text-muted text-small">
            <Prose>{description}</Prose>
          </p>
          <GroupField {...props} fields={fields} ownKey={control.key} />
        </div>
      );
    }
    case 'unknown':
      return <UnfitField {...props} />;
  }
}
