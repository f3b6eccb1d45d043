import type { ReactNode } from 'react';
import { Checkbox } from '@/app/_ui/checkbox';
import { CONTROL, Labelling } from '@/app/_ui/field';
import { isSecret, type Property } from '@/lib/schema-properties';
import { entryFor, initialText, optionsOf } from './parameters';

const ADVICE = {
  list: 'Separate them by commas.',
  json: 'As JSON.',
  text: '',
  number: '',
  choice: '',
  tick: '',
};

/** An uncontrolled input under the parameter's name. */
export function ParameterField({
  property,
  error,
}: {
  property: Property;
  error: string | undefined;
}): ReactNode {
  const { name, title, isRequired, schema } = property;
  const entry = entryFor(property);
  const hint = `${typeof schema.description === 'string' ? schema.description : ''} ${ADVICE[entry]}`.trim();
  if (entry === 'tick')
    return (
      <Checkbox
        label={title}
        {...{ name, hint, error }}
        value="true"
        defaultChecked={schema.default === true}
      />
    );
  return (
    <Labelling label={isRequired ? `${title} *` : title} hint={hint} error={error}>
      {(control) => {
        const shared = { ...control, name, required: isRequired, defaultValue: initialText(property) };
        if (entry === 'json')
          return <textarea {...shared} rows={4} className={`py-1.5 font-mono text-small ${CONTROL}`} />;
        if (entry !== 'choice')
          return (
            <input
              {...shared}
              {...(entry === 'number' && { type: 'number', step: 'any' })}
              autoComplete="off"
              {...(isSecret(property) && { type: 'password', autoComplete: 'new-password' })}
              className={`h-8 ${CONTROL}`}
            />
          );
        return (
          <select {...shared} className={`h-8 ${CONTROL}`}>
            <option value="">{isRequired ? 'Choose…' : 'Not given'}</option>
            {optionsOf(property).map(([value, words]) => (
              <option key={value} value={value}>
                {words}
              </option>
            ))}
          </select>
        );
      }}
    </Labelling>
  );
}
