import { z } from 'zod';
import { choice } from '@/model/fields';
import type { FormHint } from '@/model/form-hints';
import type { ColumnType } from './table/typed-column';

export function delimiter(): z.ZodType<string> {
  const character = z.string().regex(/^[^"\r\n]$/, 'must be one character, or the word tab');
  return z.preprocess((given) => (given === 'tab' || given === '\\t' ? '\t' : given), character);
}

export function columnType(): z.ZodType<ColumnType> {
  return choice(['text', 'number', 'boolean', 'date']);
}

export const DELIMITER_HINT: FormHint = { advanced: true, suggestions: [',', ';', 'tab', '|'] };
export const COLUMN_TYPE_HINT: FormHint = { options: { boolean: 'True or false' } };
