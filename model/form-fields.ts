export const FIELD_TYPES = [
  'text',
  'longText',
  'number',
  'boolean',
  'date',
  'email',
  'choice',
  'file',
] as const;
export type FormFieldType = (typeof FIELD_TYPES)[number];

export type FormField = {
  name: string;
  label?: string | undefined;
  type: FormFieldType;
  required?: boolean | undefined;
  options?: string[] | undefined;
  default?: string | number | boolean | undefined;
  hint?: string | undefined;
};
