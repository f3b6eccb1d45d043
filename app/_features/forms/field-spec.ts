import type { FieldSpec } from '@/app/_ui/spec-field';
import type { FormField } from '@/model/form-fields';

/** The first text under the field's name is what `readFormValues` takes. */
export function specOf({
  name,
  label = name,
  type,
  required,
  hint,
  options,
  default: given = '',
}: FormField): FieldSpec {
  const spec = { name, label, hint, isRequired: required, initial: String(given) };
  if (type === 'boolean')
    return { ...spec, kind: 'checkbox', initial: String(/^(true|yes|on|1)$/i.test(spec.initial)) };
  if (type !== 'choice') return { ...spec, kind: type === 'longText' ? 'textarea' : type };
  const offered = [...new Set(options)].map((value) => ({ value, label: value }));
  return { ...spec, kind: 'select', options: [{ value: '', label: 'Choose…' }, ...offered] };
}
