import type { FormField } from '@/model/form-fields';

export interface DisplacedAnswer {
  label: string;
  text: string;
}

function answerTo({ name, type }: FormField, filled: FormData): string {
  if (type === 'boolean') return filled.get(name) === 'true' ? 'Ticked' : '';
  const parts = filled.getAll(name).map((value) => (typeof value === 'string' ? value : value.name));
  return parts.join(', ');
}

/** What was entered in the fields `before`, and has no place in those `after`. */
export function displacedAnswers(
  before: FormField[],
  after: FormField[],
  filled: FormData,
): DisplacedAnswer[] {
  return before.flatMap((field) => {
    const text = answerTo(field, filled);
    const successor = after.find(({ name, type }) => name === field.name && type === field.type);
    const isKept = successor && (successor.options?.includes(text) ?? true);
    return text && !isKept ? { label: field.label ?? field.name, text } : [];
  });
}
